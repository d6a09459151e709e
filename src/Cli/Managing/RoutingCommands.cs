using System.CommandLine;
using Pawl.Silo.Management;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl announce</c>, <c>pawl withdraw</c> and <c>pawl drain</c>.</summary>
internal static class RoutingCommands
{
    private static readonly Argument<string[]> Prefixes = new("PREFIX")
    {
        Description = "Such as 192.0.2.0/24. An address stands for its /32.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<uint?> Metric = new("--metric") { Description = "0 to 16777214; 20 by default.", HelpName = "N" };
    private static readonly Option<int?> Type = new("--metric-type") { Description = "1 or 2; 2 by default.", HelpName = "N" };
    private static readonly Option<uint?> Tag = new("--tag") { Description = "The route tag; 0 by default.", HelpName = "N" };
    private static readonly Option<bool> Undo = new("--undo") { Description = "Carry transit traffic again." };

    public static Command Announce(Terminal terminal) => Posting(
        terminal,
        new("announce", "Advertise prefixes as external routes, until they are withdrawn.") { Prefixes, Metric, Type, Tag },
        parsed => new AnnounceRequest(
            parsed.GetRequiredValue(Prefixes), parsed.GetValue(Metric), parsed.GetValue(Type), parsed.GetValue(Tag)));

    public static Command Withdraw(Terminal terminal) => Posting(
        terminal,
        new("withdraw", "Stop advertising announced prefixes.") { Prefixes },
        parsed => new AnnounceRequest(parsed.GetRequiredValue(Prefixes)));

    public static Command Drain(Terminal terminal) => Posting(
        terminal,
        new("drain", "Ask the network to route around this router, until --undo.") { Undo },
        parsed => new DrainRequest(!parsed.GetValue(Undo)));

    private static Command Posting(Terminal terminal, Command command, Func<ParseResult, object> body)
    {
        command.Add(ManagementClient.State);
        command.Add(ManagementClient.Router);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For(command.Name, parsed.GetValue(ManagementClient.Router));
            ManagementClient.Tell(terminal.Out, await ManagementClient.Send(parsed, HttpMethod.Post, path, body(parsed), cancellation));
        });
        return command;
    }
}
