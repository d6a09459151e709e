using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Pawl.Edge.Memory;
using Pawl.Management;
using Pawl.Protocol;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Lab;

internal sealed record LabLinkRow(string Name, bool Cut, IReadOnlyList<LabPortRow> Ports);

/// <param name="Address">The first of <paramref name="Addresses"/>.</param>
/// <param name="InterfaceId">What OSPFv3's LSAs call the device.</param>
internal sealed record LabPortRow(
    string Router, string Device, IpAddress Address, IReadOnlyList<IpAddress> Addresses, LinkStateId InterfaceId);

/// <param name="Number">Counts the packets of its link.</param>
/// <param name="BootCount">Under <c>mode: extended</c>, and in OSPFv3.</param>
internal sealed record LabPacketRow(long Number, IpAddress Source, PacketType Type, int Length, uint? BootCount, uint? Sequence);

internal sealed record CutRequest(string Link, bool Cut);

/// <param name="Packet">The number of the packet to replay; null for all that are recorded.</param>
internal sealed record ReplayRequest(string Link, long? Packet = null);

/// <param name="Refused">What the counters of the link's routers say became of the packets.</param>
/// <param name="StateChanges">How often the neighbors on the link changed state during the replay.</param>
internal sealed record ReplayResult(int Sent, IReadOnlyList<RefusalRow> Refused, int StateChanges);

internal sealed record RefusalRow(string Router, string Interface, string Verdict, long Count);

/// <summary>The routes that only a lab has: its links can be cut, and what crossed them can be sent again.</summary>
internal sealed class LabApi(LabConfiguration lab, LabNetwork network)
{
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(100);

    /// <summary>
    /// How many polls to wait for a first refusal. A replay that is accepted raises no drop counter, so the wait needs an end.
    /// </summary>
    private const int PollsForFirst = 10;
    private const int MaxPolls = 30;

    public void Map(IEndpointRouteBuilder routes)
    {
        var api = routes.MapApi().MapGroup("lab");
        api.MapGet("links", Links).WithSummary("The links of a lab.");
        api.MapGet("packets", Packets).WithSummary("The packets recorded on a lab's link: the first and the latest.");
        api.MapPost("cut", Cut).WithSummary("Cuts a lab's link, or mends it.");
        api.MapPost("replay", Replay).WithSummary("Sends recorded packets again, and says what the routers made of them.");
    }

    private static LabPortRow Describe(LabPort port)
    {
        var name = new InterfaceName(EdgeName.Default, port.Device);
        var id = RoutingProtocol.Ospfv3.Dialect.NumberInterfaces([name])(name);
        IpAddress[] addresses = [.. port.Addresses.Select(own => own.Local)];
        return new(port.Router, port.Device, addresses.FirstOrDefault(), [.. addresses], new(id));
    }

    private static LabPacketRow Describe(RecordedPacket recorded)
    {
        var packet = recorded.Datagram.Payload.Span;
        var trailer = default(Trailer);
        var isNumbered = PacketHeader.TryRead(packet, out var header) && Trailer.TryRead(packet, header, out trailer);
        return new(
            recorded.Number,
            recorded.Datagram.Source,
            header.Type,
            packet.Length,
            header.Mode == AuthenticationMode.Extended ? trailer.Sequence.BootCount : null,
            isNumbered ? trailer.Sequence.Counter : null);
    }

    private static async Task<(Dictionary<(string Router, string Interface, string Verdict), long> Drops, int Changes)> Count(
        Tables tables, LabLink link)
    {
        var drops = new Dictionary<(string, string, string), long>();
        var changes = 0;
        foreach (var (router, device, _) in link.Ports.ToList())
        {
            var ports = (await tables.Interfaces(router)).Where(row => row.Name.Link == device);
            foreach (var (verdict, count) in ports.SelectMany(row => row.Drops))
                drops[(router, device, verdict)] = drops.GetValueOrDefault((router, device, verdict)) + count;
            changes += (await tables.Neighbors(router)).Where(row => row.Interface.Link == device).Sum(row => row.StateChanges);
        }

        return (drops, changes);
    }

    private LabLinkRow[] Links() => [.. lab.Links.Zip(network.Links, (link, cable) => new LabLinkRow(
        link.Name, cable.IsCut, [.. link.Ports.Select(Describe)]))];

    private LabPacketRow[] Packets(string? link) => [.. Find(link).Recorded.Select(Describe)];

    private MessageBody Cut(CutRequest request)
    {
        Find(request.Link).SetCut(request.Cut);
        return new($"Link {request.Link} is {(request.Cut ? "cut" : "whole")}.");
    }

    private async Task<ReplayResult> Replay(Tables tables, ReplayRequest request, CancellationToken cancellation)
    {
        var cable = Find(request.Link);
        if (cable.IsCut)
            throw ManagementException.Invalid($"Link {cable.Name} is cut, so nothing crosses it. Mend it first.");

        var link = lab.Links.First(link => link.Name == cable.Name);
        var before = await Count(tables, link);
        var sent = cable.Replay(request.Packet);
        if (sent == 0)
            throw ManagementException.NotFound($"Link {cable.Name} no longer has that packet, or has carried none yet. Choose another.");

        var after = before;
        var untouched = before.Drops.Values.Sum();
        for (var polls = 1; polls <= MaxPolls; polls++)
        {
            var last = after.Drops.Values.Sum();
            await Task.Delay(Poll, cancellation);
            after = await Count(tables, link);
            if (after.Drops.Values.Sum() == last && (last > untouched || polls >= PollsForFirst))
                break;
        }

        var refused = after.Drops.Select(drop =>
            new RefusalRow(drop.Key.Router, drop.Key.Interface, drop.Key.Verdict, drop.Value - before.Drops.GetValueOrDefault(drop.Key)));
        return new(sent, [.. refused.Where(row => row.Count > 0)], Math.Max(0, after.Changes - before.Changes));
    }

    private MemoryLink Find(string? name) => network.Links.FirstOrDefault(link => link.Name == name)
        ?? throw ManagementException.NotFound($"The lab has no link '{name}'. {ManagementApi.Root}/lab/links lists them.");
}
