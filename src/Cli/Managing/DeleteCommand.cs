using System.CommandLine;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl delete router</c>.</summary>
internal static class DeleteCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The router's name." };
        var router = new Command("router", "Withdraw a router and remove its configuration. Its boot count stays.") { name };
        router.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For("routers", parsed.GetRequiredValue(name));
            ManagementClient.Tell(parsed.Terminal.Out, await ManagementClient.Send(parsed, HttpMethod.Delete, path, null, cancellation));
        });
        return new("delete", "Remove something from a cluster.") { ManagementClient.State, router };
    }
}
