using System.Net;
using Pawl.Grains.Interfaces;
using Pawl.Grains.Routers;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.History;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation.Checks;
using Pawl.Protocol.Tests.Simulation.Outside;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>One router, with a cluster and edges of its own. Router N has 10.255.0.N as its ID and on its loopback.</summary>
/// <remarks>What belongs to one instance, such as <see cref="Database"/>, is that of the first.</remarks>
internal sealed class SimulatedRouter
{
    private readonly Dictionary<AreaId, AreaConfiguration> _areas = [];
    private Operator? _operator;
    private bool _isApplyPending;

    /// <param name="clustered">It keeps a journal and leaves leases at its edges, so that its grains can fail over.</param>
    public SimulatedRouter(Timeline time, int number, bool clustered, int edges, IReadOnlyList<RoutingProtocol> protocols)
    {
        Time = time;
        Key = $"r{number}";
        Id = new(0x0AFF_0000 + (uint)number);
        IsClustered = clustered;
        Protocols = protocols;
        Instances = [.. protocols.Select(protocol => new SimulatedInstance(this, protocol))];
        Edges = [.. Enumerable.Range(1, edges).Select(edge => new SimulatedEdge(this, edge == 1 ? EdgeName.Default : new($"edge{edge}")))];
        Cluster = new(this);
        Audit = new(this, Cluster);
    }

    public Timeline Time { get; }

    /// <summary>Its name, which is its grain's key.</summary>
    public string Key { get; }

    public RouterId Id { get; }

    public bool IsClustered { get; }

    public SimulatedCluster Cluster { get; }

    public List<SimulatedEdge> Edges { get; }

    public ClusterAudit Audit { get; }

    /// <summary>One for each protocol of its network, whether or not it runs that.</summary>
    public List<SimulatedInstance> Instances { get; }

    /// <summary>Those that it is configured with.</summary>
    public IReadOnlyList<RoutingProtocol> Protocols
    {
        get;
        set
        {
            field = value;
            Reconfigure();
        }
    }

    public Prefix Loopback => Instances[0].Loopback;

    /// <summary>On each of its segments, one for each instance.</summary>
    public List<Port> Ports { get; } = [];

    /// <summary>Its ends of virtual links.</summary>
    public List<Port> VirtualPorts { get; } = [];

    public List<Port> AllPorts => [.. Ports, .. VirtualPorts];

    /// <summary>Of its first edge.</summary>
    public KernelModel Kernel => Instances[0].Kernel;

    /// <summary>The one that the directory names. Its silo may be dead.</summary>
    public Activation? Activation => Cluster.Runtime.Find<IRouterGrain>(Key);

    /// <summary>False while it is down, or between a failure and its successor.</summary>
    public bool IsRunning => Grain?.Cores.Count > 0;

    public Router Core => Instances[0].Core;

    public List<Router> Cores => Grain?.Cores ?? [];

    /// <summary>By the clock of its silo.</summary>
    public Instant Now => Activation!.Silo.Now;

    /// <summary>The router's own and its interfaces'.</summary>
    public IEnumerable<AlarmKind> Alarms => AllPorts
        .SelectMany(port => (port.Activation?.Grain as InterfaceGrain)?.DescribeAtOnce().Alarms ?? [])
        .Concat(Grain?.DescribeAtOnce()?.Alarms ?? [])
        .Select(alarm => alarm.Kind);

    public bool IsUp => _operator is not null;

    public bool WasStarted { get; private set; }

    public bool HasTakenEveryCommand => _operator?.IsIdle != false;

    /// <summary>Boot counts of different router IDs cannot be compared.</summary>
    public bool HasChangedItsId { get; private set; }

    /// <summary>Writes to the journal fail. The router goes on without them.</summary>
    public bool JournalIsDown
    {
        set => Cluster.Store.JournalWritesFail = value;
    }

    public TimeSpan WallClockError { get; set; }

    public DateTimeOffset Wall => Timeline.Epoch + Time.Now + WallClockError;

    /// <summary>The last word on the configuration, for whatever the ports' settings cannot say.</summary>
    public Func<RouterConfiguration, RouterConfiguration> Amend
    {
        get;
        set
        {
            field = value;
            Reconfigure();
        }
    } = configuration => configuration;

    public IReadOnlyList<Announcement> Announcements
    {
        get;
        set
        {
            field = value;
            _operator?.Run(Announce);
        }
    } = [];

    public bool IsDrained
    {
        get;
        set
        {
            field = value;
            _operator?.Run(Drain);
        }
    }

    public AreaId LoopbackArea => Ports.Select(port => port.Area).DefaultIfEmpty().MinBy(area => area.Value);

    public RouterConfiguration Configuration => ConfigurationOf(Protocols);

    public IEnumerable<ScopedLsa> Database => Core.Database(Now);

    public Archive History => Grain!.History!;

    private RouterGrain? Grain => Activation is { Exists: true, Grain: RouterGrain grain } ? grain : null;

    public Port this[Segment segment] => Instances[0].Ports.Single(port => port.Segment == segment);

    public SimulatedInstance this[RoutingProtocol protocol] => Instances.Single(instance => instance.Protocol == protocol);

    public Lsa? Find(LsaKey key) => Database.Where(held => held.Lsa.Key == key).Select(Lsa? (held) => held.Lsa).FirstOrDefault();

    public Route? RouteTo(Prefix prefix) => Core.Routes.FirstOrDefault(route => route.Prefix == prefix);

    public SimulatedEdge Edge(EdgeName name) => Edges.Single(edge => edge.Name == name);

    public bool Has(IpAddress address) =>
        new Ipv4Address(Id.Value).In(address.Family) == address || Ports.Exists(port => port.Address.In(address.Family) == address);

    /// <summary>The end of the virtual link whose far router has an address.</summary>
    public Port? VirtualPortToward(IpAddress address) => VirtualPorts.Find(near =>
        near.Protocol.Family == address.Family && near.Segment.Stations.OfType<Port>().Any(far => far != near && far.Router.Has(address)));

    public RouterConfiguration ConfigurationOf(IReadOnlyList<RoutingProtocol> protocols)
    {
        var loopback = new InterfaceRule(InterfaceName.Parse("lo"), new() { Passive = true, Authentication = Keying.None });
        var rules = Ports.Where(port => protocols.Contains(port.Protocol)).Select(port => (port.Area, port.Rule))
            .Concat(protocols.Select(protocol => (Area: LoopbackArea, Rule: loopback with { Protocol = protocol })));
        var areas = rules.GroupBy(rule => rule.Area, rule => rule.Rule)
            .Select(area => Area(area.Key, protocols) with { Interfaces = [.. area] });
        if (VirtualPorts.Count > 0 && LoopbackArea != AreaId.Backbone)
            areas = areas.Append(Area(AreaId.Backbone, protocols));
        return Amend(new(Id, ToString(), [], [.. areas]));
    }

    public Process NewProcess() => new(Time, () => Wall);

    /// <summary>Adds to <see cref="Amend"/>.</summary>
    public void Change(Func<RouterConfiguration, RouterConfiguration> change)
    {
        var earlier = Amend;
        Amend = configuration => change(earlier(configuration));
    }

    public void SetArea(AreaId id, Func<AreaConfiguration, AreaConfiguration> change)
    {
        _areas[id] = change(Area(id, Protocols));
        Reconfigure();
    }

    public void Start()
    {
        if (IsUp)
            return;

        Time.Log(this, "start");
        WasStarted = true;
        _operator = new(NewProcess(), Cluster.Runtime.Factory.GetGrain<IRouterGrain>(Key));
        _isApplyPending = false;
        Cluster.Start();
        Edges.ForEach(edge => edge.Start());
        RepeatCommands();
    }

    /// <summary>Every process is killed. The store, the witnesses and the kernels' routes remain.</summary>
    public void Crash()
    {
        Time.Log(this, "crash");
        _operator?.Leave();
        _operator = null;
        Cluster.KillAll();
        Edges.ForEach(edge => edge.Kill());
    }

    /// <summary>Asks for a grace period, and ends once that is acknowledged. <see cref="Start"/> brings it back.</summary>
    public void StopGracefully(Network network)
    {
        var isPrepared = false;
        Change(router => router with { GracefulRestart = router.GracefulRestart with { OnStop = true } });
        _operator?.Run(async grain => isPrepared = await grain.PrepareRestart());
        network.RunUntil(() => isPrepared);
        Crash();
    }

    /// <summary>Withdraws from the network, as on SIGTERM in one process, or on <c>pawl delete router</c> in a cluster.</summary>
    public Task Depart() => Try(() => Cluster.Runtime.Factory.GetGrain<IRouterGrain>(Key).Depart(delete: IsClustered));

    /// <summary>The silo of the router grain alone is killed, and a successor goes on from the journal.</summary>
    public void FailOver(TimeSpan outage) => Cluster.Kill(Activation, outage);

    /// <summary>Hands the router grain over to another silo, as a silo that stops does.</summary>
    public void Move()
    {
        Time.Log(this, "moves");
        Try(() => Cluster.Runtime.Factory.GetGrain<IRouterGrain>(Key).Move(SiloAddress.New(IPAddress.Loopback, 2, 1)));
    }

    /// <summary>Calls a grain once. The task has the outcome.</summary>
    public Task Try(Func<Task> call) => _operator?.Try(call) ?? Task.CompletedTask;

    /// <summary>Gives the <see cref="Router"/> an input directly, for a test that must stop between two steps of its grain.</summary>
    public void Tell(Action<Router, Instant> input) => Activation?.Silo.Start(() =>
    {
        input(Core, Now);
        return Grain!.Wake(callRoll: true);
    });

    public void Reconfigure()
    {
        if (_isApplyPending || _operator is null)
            return;

        _isApplyPending = true;
        _operator.Run(grain =>
        {
            _isApplyPending = false;
            var configuration = Configuration;
            HasChangedItsId |= configuration.RouterId != Id;
            return grain.Configure(configuration, Cluster.SourceOf(configuration));
        });
    }

    /// <summary>What an operator does once the store has lost its data.</summary>
    public void RepeatCommands()
    {
        Reconfigure();
        _operator?.Run(Announce);
        _operator?.Run(Drain);
    }

    public override string ToString() => Key;

    private Task Announce(IRouterGrain grain) => grain.Announce(new(AnnouncementChange.Operator, [.. Announcements], Replace: true));

    private Task Drain(IRouterGrain grain) => grain.Drain(IsDrained);

    private AreaConfiguration Area(AreaId id, IReadOnlyList<RoutingProtocol> of) => (_areas.GetValueOrDefault(id) ?? new(id, [])) with
    {
        VirtualLinks = [.. VirtualPorts.Where(port => port.Virtual?.Transit == id && of.Contains(port.Protocol))
            .Select(port => new VirtualLink(port.Virtual!.Value.Peer, port.Settings) { Protocol = port.Protocol })],
    };
}
