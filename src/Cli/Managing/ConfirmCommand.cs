using System.CommandLine;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl confirm</c>.</summary>
internal static class ConfirmCommand
{
    public static Command Create()
    {
        var command = new Command("confirm", "Keep the change that `apply --confirm-within` has made.")
        {
            ManagementClient.State, ManagementClient.Router,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For("confirm", parsed.GetValue(ManagementClient.Router));
            ManagementClient.Tell(parsed.Terminal.Out, await ManagementClient.Send(parsed, HttpMethod.Post, path, null, cancellation));
        });
        return command;
    }
}
