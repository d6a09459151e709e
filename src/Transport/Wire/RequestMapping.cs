using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Kind = Pawl.Transport.Wire.Proto.Call.RequestOneofCase;

namespace Pawl.Transport.Wire;

/// <summary>Requests, to the wire and back.</summary>
public static class RequestMapping
{
    /// <summary>The caller sets the id.</summary>
    public static Proto.Call Write(EdgeRequest request)
    {
        var call = WriteKind(request);
        call.Trace = request.Trace ?? "";
        return call;
    }

    /// <exception cref="InvalidDataException">The request violates the protocol, or is from a newer version.</exception>
    public static EdgeRequest Read(Proto.Call call) =>
        Checked.Trace(call.Trace) is { } trace ? ReadKind(call) with { Trace = trace } : ReadKind(call);

    private static Proto.Call WriteKind(EdgeRequest request) => request switch
    {
        WatchLinks watch => new()
        {
            WatchLinks = new() { Instance = PacketMapping.Write(watch.Instance.ToByteArray()), Revision = watch.Revision },
        },
        GetHighWaterMarks query => new()
        {
            Testify = new() { Router = query.Router.Value, Link = query.Link, Instance = (uint)query.Protocol },
        },
        Attach attach => new() { Attach = new() { Claim = PacketMapping.Write(attach.Claim), LinkIndex = attach.LinkIndex } },
        Receive receive => new() { Receive = new() { Claim = PacketMapping.Write(receive.Claim), Done = receive.Done } },
        Transmit transmit => new() { Transmit = Write(transmit) },
        Detach detach => new() { Detach = new() { Claim = PacketMapping.Write(detach.Claim) } },
        InstallRoutes install => new() { InstallRoutes = Write(install) },
        WatchKernelRoutes watch => new()
        {
            WatchKernelRoutes = new()
            {
                Table = watch.Table,
                Revision = PacketMapping.Write(watch.Revision.ToByteArray()),
                DefaultOnly = watch.DefaultOnly,
                Family = (uint)watch.Family,
                TakesChanges = watch.TakesChanges,
            },
        },
        WatchConflicts watch => new()
        {
            WatchConflicts = new() { Router = watch.Router, Revision = PacketMapping.Write(watch.Revision.ToByteArray()) },
        },
        WatchBfd watch => new() { WatchBfd = BfdMapping.Write(watch) },
        DescribeEdge => new() { DescribeEdge = new() },
        _ => throw new ArgumentException($"edge.proto has no {request.GetType().Name}.", nameof(request)),
    };

    private static EdgeRequest ReadKind(Proto.Call call) => call.RequestCase switch
    {
        Kind.WatchLinks => new WatchLinks(Checked.Instance(call.WatchLinks.Instance), call.WatchLinks.Revision),
        Kind.Testify => new GetHighWaterMarks(new(call.Testify.Router), Checked.LinkName(call.Testify.Link))
        {
            Protocol = Checked.Protocol(call.Testify.Instance),
        },
        Kind.Attach => new Attach(PacketMapping.Read(call.Attach.Claim), call.Attach.LinkIndex),
        Kind.Receive => new Receive(PacketMapping.Read(call.Receive.Claim), call.Receive.Done),
        Kind.Transmit => Read(call.Transmit),
        Kind.Detach => new Detach(PacketMapping.Read(call.Detach.Claim)),
        Kind.InstallRoutes => Read(call.InstallRoutes),
        Kind.WatchKernelRoutes => new WatchKernelRoutes(call.WatchKernelRoutes.Table, Checked.Instance(call.WatchKernelRoutes.Revision))
        {
            DefaultOnly = call.WatchKernelRoutes.DefaultOnly,
            Family = Checked.Family(call.WatchKernelRoutes.Family),
            TakesChanges = call.WatchKernelRoutes.TakesChanges,
        },
        Kind.WatchConflicts => new WatchConflicts(call.WatchConflicts.Router, Checked.Instance(call.WatchConflicts.Revision)),
        Kind.WatchBfd => BfdMapping.Read(call.WatchBfd),
        Kind.DescribeEdge => new DescribeEdge(),
        _ => throw new InvalidDataException("a kind of request that it does not know"),
    };

    private static Proto.Transmit Write(Transmit transmit) => new()
    {
        Claim = PacketMapping.Write(transmit.Claim),
        Packets = { transmit.Packets.Select(PacketMapping.Write) },
        Granted = PacketMapping.Write(transmit.Granted),
        AllDRouters = transmit.AllDRouters,
        Admission = transmit.Admission is { } admission ? PacketMapping.Write(admission) : null,
        Lease = transmit.Lease is { } lease ? PacketMapping.Write(lease) : null,
        Memento = PacketMapping.Write(transmit.Checkpoint),
    };

    private static Transmit Read(Proto.Transmit transmit) => new(
        PacketMapping.Read(transmit.Claim),
        [.. transmit.Packets.Select(PacketMapping.Read)],
        PacketMapping.Read(Checked.Present(transmit.Granted)),
        transmit.AllDRouters,
        transmit.Admission is { } admission ? PacketMapping.Read(admission) : null,
        transmit.Lease is { } lease ? PacketMapping.Read(lease) : null,
        transmit.Memento.Memory);

    private static Proto.InstallRoutes Write(InstallRoutes install)
    {
        var wire = new Proto.InstallRoutes
        {
            Router = install.Router,
            Epoch = install.Epoch,
            Table = install.Kernel.Table,
            Metric = install.Kernel.Metric,
            Changes = RouteMapping.Write(install.Changes),
            Release = install.Release,
            Instance = (uint)install.Kernel.Instance,
            Ipv6SourceAddress = install.Kernel.SourceAddress.GetValueOrDefault().Ipv6Field(),
        };
        if (install.Kernel.Protocol != KernelSettings.OspfProtocol)
            wire.Protocol = install.Kernel.Protocol;
        if (install.Kernel.SourceAddress is { } source)
            wire.SourceAddress = source.Ipv4Field();
        return wire;
    }

    private static InstallRoutes Read(Proto.InstallRoutes install) => new(
        install.Router,
        install.Epoch,
        new(install.Table, install.Metric)
        {
            Protocol = install.HasProtocol ? Checked.Byte(install.Protocol) : KernelSettings.OspfProtocol,
            SourceAddress = install.HasSourceAddress ? AddressMapping.Read(install.SourceAddress, install.Ipv6SourceAddress) : null,
            Instance = Checked.Protocol(install.Instance),
        },
        RouteMapping.Read(Checked.Present(install.Changes)),
        install.Release);
}
