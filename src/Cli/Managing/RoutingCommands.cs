using System.CommandLine;
using Pawl.Management;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Cli.Managing;

/// <summary><c>pawl announce</c>, <c>pawl withdraw</c> and <c>pawl drain</c>.</summary>
internal static class RoutingCommands
{
    private static readonly Argument<string[]> Prefixes = new("PREFIX")
    {
        Description = "Such as 192.0.2.0/24. An address stands for its /32.",
        Arity = ArgumentArity.OneOrMore,
    };

    private static readonly Option<uint?> Metric = Number("--metric", "The metric; 20 by default.", 0, Lsa.Unreachable - 1);
    private static readonly Option<uint?> Type = Number("--metric-type", "1 or 2; 2 by default.", 1, 2);
    private static readonly Option<uint?> Tag = Number("--tag", "The route tag; 0 by default.", 0, uint.MaxValue);
    private static readonly Option<bool> Undo = new("--undo") { Description = "Carry transit traffic again." };

    public static Command Announce() => Posting(
        new("announce", "Advertise prefixes as external routes, until they are withdrawn.") { Prefixes, Metric, Type, Tag },
        parsed => new AnnounceRequest(
            parsed.GetRequiredValue(Prefixes), parsed.GetValue(Metric), (int?)parsed.GetValue(Type), parsed.GetValue(Tag)));

    public static Command Withdraw() => Posting(
        new("withdraw", "Stop advertising announced prefixes.") { Prefixes },
        parsed => new AnnounceRequest(parsed.GetRequiredValue(Prefixes)));

    public static Command Drain() => Posting(
        new("drain", "Ask the network to route around this router, until --undo.") { Undo },
        parsed => new DrainRequest(!parsed.GetValue(Undo)));

    private static Option<uint?> Number(string name, string description, uint min, uint max) => new(name)
    {
        Description = description,
        HelpName = "N",
        CustomParser = given =>
        {
            var number = Literals.Number(given.Tokens[0].Value);
            if (!(number >= min && number <= max))
                given.AddError($"{name} takes a whole number from {min} to {max}.");
            return number;
        },
    };

    private static Command Posting(Command command, Func<ParseResult, object> body)
    {
        command.Add(ManagementClient.State);
        command.Add(ManagementClient.Router);
        command.SetAction(async (parsed, cancellation) =>
        {
            var path = ManagementClient.For(command.Name, parsed.GetValue(ManagementClient.Router));
            var reply = await ManagementClient.Send(parsed, HttpMethod.Post, path, ManagementClient.Body(body(parsed)), cancellation);
            ManagementClient.Tell(parsed.Terminal.Out, reply);
        });
        return command;
    }
}
