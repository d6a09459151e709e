using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Fuzz;

/// <summary>A router between the backbone, a transit area, an NSSA and a stub area, with one Full neighbor in each.</summary>
internal sealed class BorderRouter
{
    private const int Links = 4;
    private const int MostWakes = 100_000;

    private static readonly RouterConfiguration Configuration = ConfigurationReader.Read("border.yaml", """
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas:
          0: {interfaces: {eth0: {type: p2p}}}
          1: {interfaces: {eth1: {type: p2p}}, virtual-links: {10.255.255.1: }}
          2: {type: nssa, interfaces: {eth2: {type: p2p}}}
          3: {type: stub, interfaces: {eth3: {type: p2p}}}
        """, _ => new(null, "it does not exist"), Timeline.Epoch) is var reading && reading.Value is { } value
        ? value
        : throw new InvalidOperationException(string.Join('\n', reading.Diagnostics));

    private readonly Router _router = new(Configuration, default);
    private Instant _now;

    public BorderRouter(JournalSegment? journal = null)
    {
        if (journal is not null)
            _router.Resume([journal], new(1L << 40), Moment);
        _router.SetLinks(EdgeName.Default, [.. Enumerable.Range(0, Links).Select(Device)], _now);
        for (var link = 0; link < Links; link++)
        {
            AdjacentNeighbor neighbor = new(new(Specimens.Peer, Ipv4Address.Parse($"10.0.{link + 1}.2")), NeighborState.Full);
            _router.Take(new(Spec(link).Identity, InterfaceState.PointToPoint, default, [neighbor], null), _now);
        }
    }

    public Moment Moment => new(_now, Timeline.Epoch);

    public InterfaceSpec Spec(int link) => _router.Interfaces.Single(it => it.Plan.Name.Link == $"eth{link % Links}").Plan.Spec!;

    public byte[] Snapshot() => _router.Journal.After(default, Moment).ToBytes();

    /// <summary>Passes on what a neighbor would.</summary>
    public void Hear(int link, Lsa lsa)
    {
        if (Spec(link).Identity is var identity && lsa.Check() == Protocol.Packets.Verdict.Ok && identity.Carries(lsa.Key.Type))
            _router.Answer(new Install(identity, default, [new(lsa, Requested: true)]), _now);
    }

    /// <summary>Lets time pass, and takes all that a host or an operator could ask for.</summary>
    public void Run(int seconds)
    {
        var (end, wakes) = (_now + TimeSpan.FromSeconds(seconds), 0);
        for (_router.Tick(_now); _router.NextWake <= end; _router.Tick(_now))
        {
            _now = Instant.Latest(_now, _router.NextWake);
            Assert.True(++wakes < MostWakes, "The router keeps asking to be woken.");
        }

        _now = end;
        while (_router.Kernels.TakeChanges(EdgeName.Default) is not null)
            Assert.True(++wakes < MostWakes, "The changes for the kernel do not end.");
        foreach (var name in _router.InterfacesWithOrders.ToList())
            _router.TakeOrders(name, _now);
        foreach (var route in _router.Routes)
            _router.Explain(route.Prefix);
        Assert.All(_router.HostNames, named => Assert.NotNull(named.Name));
        Assert.All(_router.Database(_now), held => Assert.Equal(Protocol.Packets.Verdict.Ok, held.Lsa.Check()));
    }

    private static Link Device(int link) => new($"eth{link}", link + 2, 1500, true, false, [LinkAddress.Parse($"10.0.{link + 1}.1/24")]);
}
