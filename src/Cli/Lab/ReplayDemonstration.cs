using Pawl.Cli.Output;
using Pawl.Cli.Showing;
using Pawl.Management;

namespace Pawl.Cli.Lab;

/// <summary>Sends what was recorded on each link again, and prints what the routers' own counters say became of it.</summary>
internal static class ReplayDemonstration
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(300);

    public static async Task Run(LabNetwork network, Tables tables, TextWriter output, CancellationToken cancellation)
    {
        var before = (await tables.Interfaces(null)).ToDictionary(row => (row.Router, row.Protocol, row.Name));
        var changesBefore = await StateChanges(tables);
        var sent = network.Links.Sum(link => link.Replay());
        await output.WriteLineAsync($"Replaying {sent} packets that were recorded on the links. The routers refused:");

        InterfaceRow[] after = [.. before.Values];

        // Poll until the drop counters stand still.
        long dropped = -1;
        while (dropped != Drops(after))
        {
            dropped = Drops(after);
            await Task.Delay(Poll, cancellation);
            after = await tables.Interfaces(null);
        }

        new TextTable<InterfaceRow> { IfEmpty = "Nothing." }
            .Column("ROUTER", row => row.Router)
            .Column("PROTOCOL", row => row.Protocol.Name(), onlyIfVaried: true)
            .Column("INTERFACE", row => row.Name)
            .Column("AUTHENTICATION", row => row.Authentication?.Name())
            .Column("REFUSED", row => RowTables.Counts(row.Drops.Select(drop =>
                KeyValuePair.Create(drop.Key, drop.Value - Before(row).Drops.GetValueOrDefault(drop.Key)))), Fit.Wraps)
            .Write(output, [.. after.Where(row => row.Authentication is not null && !row.Name.IsPattern)]);
        await output.WriteLineAsync($"Changes of neighbor state that the replay caused: {await StateChanges(tables) - changesBefore}.");

        InterfaceRow Before(InterfaceRow row) => before[(row.Router, row.Protocol, row.Name)];
    }

    private static long Drops(InterfaceRow[] rows) => rows.Sum(row => row.Drops.Values.Sum());

    private static async Task<int> StateChanges(Tables tables) => (await tables.Neighbors(null)).Sum(neighbor => neighbor.StateChanges);
}
