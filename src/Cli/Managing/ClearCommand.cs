using System.CommandLine;
using Pawl.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl clear</c>.</summary>
internal static class ClearCommand
{
    private const string Neighbor = "The neighbor's name, router ID or address.";

    public static Command Create() => new("clear", "Forget a neighbor's marks, restart an adjacency, or restart numbers.")
    {
        ManagementClient.State,
        ManagementClient.Router,
        Of(
            "replay",
            "Forget a neighbor's replay marks, and the mode that it was heard in. Its recorded packets pass until it sends again.",
            "NEIGHBOR",
            Neighbor),
        Of("neighbor", "Restart the adjacency with a neighbor.", "NEIGHBOR", Neighbor),
        Of("sequence", "Start an interface's 32-bit sequence numbers over. Change its keys first.", "INTERFACE", "Its name."),
    };

    private static Command Of(string name, string description, string targetName, string targetDescription)
    {
        var target = new Argument<string>(targetName) { Description = targetDescription };
        var command = new Command(name, description) { target };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For($"clear/{name}", parsed.GetValue(ManagementClient.Router));
            var request = new ClearRequest(parsed.GetRequiredValue(target));
            var reply = await ManagementClient.Send(parsed, HttpMethod.Post, path, ManagementClient.Body(request), cancellation);
            ManagementClient.Tell(parsed.Terminal.Out, reply);
        });
        return command;
    }
}
