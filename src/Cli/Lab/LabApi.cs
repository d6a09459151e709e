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

/// <summary>The routes that only a lab has: its links can be cut, and what crossed them can be sent again.</summary>
internal sealed class LabApi(LabConfiguration lab, LabNetwork network)
{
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

        return await new LinkReplay(tables, lab.Links.First(link => link.Name == cable.Name), cable).Run(request.Packet, cancellation);
    }

    private MemoryLink Find(string? name) => network.Links.FirstOrDefault(link => link.Name == name)
        ?? throw ManagementException.NotFound($"The lab has no link '{name}'. {ManagementApi.Root}/lab/links lists them.");
}
