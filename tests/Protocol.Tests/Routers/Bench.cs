using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Configuration;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Routers;

/// <summary>One <see cref="Protocol.Routers.Router"/> with no packets: the test plays its edges and its interfaces.</summary>
internal sealed class Bench(string configuration)
{
    private readonly Dictionary<EdgeName, KernelModel> _kernels = [];
    private LsaSequence _sequence = LsaSequence.Initial;

    public Router Router { get; } = new(Sample.Read(configuration).Clean(), default);

    public Instant Now { get; private set; }

    public static Link Device(string name, string address) => new(name, 2, 1500, true, name == "lo", [LinkAddress.Parse(address)]);

    public KernelModel Kernel(string edge = "default") => _kernels.GetValueOrDefault(new(edge)) ?? (_kernels[new(edge)] = new());

    public void SetLinks(string edge, params Link[] links) => Router.SetLinks(new(edge), [.. links], Now);

    public void Configure(string text) => Router.Configure(Sample.Read(text).Clean(), Now);

    /// <summary>Reports the one Full neighbor of a point-to-point interface, or none.</summary>
    public void Adjoin(string name, RouterId? neighbor, string address = "0.0.0.0")
    {
        ValueList<AdjacentNeighbor> adjacent = neighbor is { } id ? [new(new(id, Ipv4Address.Parse(address)), NeighborState.Full)] : [];
        Router.Take(new(Identity(name), InterfaceState.PointToPoint, default, adjacent, null), Now);
    }

    public Lsa Hear(string name, LsaKey key, byte[] body, OspfOptions options = OspfOptions.External) =>
        Hear(name, Lsa.Create(key, options, _sequence = _sequence.Next(), body));

    public Lsa Hear(string name, Lsa lsa)
    {
        Router.Answer(new Install(Identity(name), default, [new(lsa, Requested: true)]), Now);
        return lsa;
    }

    /// <summary>What this router's LSAs of one type say, once it has had time to originate them.</summary>
    public List<string> Own(LsaType type, uint? area = null)
    {
        Run();
        return
        [
            .. from held in Router.Database(Now)
               where held.Lsa.Key.Type == type && held.Lsa.Key.Advertiser == Router.Configuration.RouterId && !held.Lsa.IsMaxAge
                   && (area is null || held.Scope.Area?.Value == area)
               select LsaDetails.Of(held.Lsa).ToString(),
        ];
    }

    /// <summary>What <c>--explain</c> says of the router's own settings.</summary>
    public List<string> Policy(string prefix) => [.. Router.Explain(Prefix.Parse(prefix)).Policy.Select(note => note.Message)];

    /// <summary>Lets time pass, and gives each edge its changes.</summary>
    public void Run(double seconds = 3)
    {
        var end = Now + TimeSpan.FromSeconds(seconds);
        for (Router.Tick(Now); Router.NextWake <= end; Router.Tick(Now))
            Now = Instant.Latest(Now, Router.NextWake);
        Now = end;
        foreach (var edge in Router.Links.Keys)
        {
            while (Router.Kernels.TakeChanges(edge) is { } changes)
                Kernel(edge.Value).Apply(changes);
        }
    }

    private InterfaceIdentity Identity(string name) =>
        Router.Interfaces.Single(planned => planned.Plan.Name == InterfaceName.Parse(name)).Plan.Spec!.Identity;
}
