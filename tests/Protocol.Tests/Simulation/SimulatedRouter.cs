using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Origination;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;
using Pawl.Protocol.Tests.Simulation.Hosting;

namespace Pawl.Protocol.Tests.Simulation;

/// <summary>One router through all its lives. Router N has 10.255.0.N as its ID and on its loopback.</summary>
internal sealed class SimulatedRouter(Timeline time, int number)
{
    private readonly Dictionary<AreaId, AreaConfiguration> _areas = [];
    private uint _bootCount;
    private int _life;

    public Timeline Time => time;

    public RouterId Id { get; } = new(0x0AFF_0000 + (uint)number);

    public Prefix Loopback => new(new(Id.Value), 32);

    public List<Port> Ports { get; } = [];

    /// <summary>Its ends of virtual links.</summary>
    public List<Port> VirtualPorts { get; } = [];

    public List<Port> AllPorts => [.. Ports, .. VirtualPorts];

    public KernelModel Kernel { get; } = new();

    /// <summary>Null while it is down, or between a failure and its successor.</summary>
    public RouterProcess? Process { get; private set; }

    public Router Core => Process?.Core ?? throw new InvalidOperationException($"{this} is not running.");

    public bool IsUp { get; private set; }

    public bool WasStarted => _life > 0;

    /// <summary>It keeps a journal and leaves leases at its edge, so that its parts can fail over.</summary>
    public bool IsClustered { get; init; } = true;

    public List<byte[]> Journal { get; } = [];

    /// <summary>Writes to the journal fail. The router goes on without them.</summary>
    public bool JournalIsDown { get; set; }

    public TimeSpan WallClockError { get; set; }

    public DateTimeOffset Wall => Timeline.Epoch + time.Now + WallClockError;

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
            Process?.Tell((router, _) => router.SetAnnouncements(value));
        }
    } = [];

    public bool IsDrained
    {
        get;
        set
        {
            field = value;
            Process?.Tell((router, _) => router.SetDrained(value));
        }
    }

    /// <summary>What a graceful stop has stored for the next start.</summary>
    public (ValueList<RestartNeighbor> Neighbors, TimeSpan Until)? Grace { get; set; }

    public AreaId LoopbackArea => Ports.Select(port => port.Area).DefaultIfEmpty().MinBy(area => area.Value);

    public RouterConfiguration Configuration
    {
        get
        {
            var loopback = new InterfaceRule(InterfaceName.Parse("lo"), new() { Passive = true, Authentication = Keying.None });
            var rules = Ports.Select(port => (port.Area, Rule: new InterfaceRule(port.Name, port.Settings)))
                .Append((Area: LoopbackArea, Rule: loopback));
            var areas = rules.GroupBy(rule => rule.Area, rule => rule.Rule).Select(area => Area(area.Key) with { Interfaces = [.. area] });
            if (VirtualPorts.Count > 0 && LoopbackArea != AreaId.Backbone)
                areas = areas.Append(Area(AreaId.Backbone));
            return Amend(new(Id, ToString(), [], [.. areas]));
        }
    }

    public ValueList<Link> Links =>
        [new("lo", 1, 65_536, true, true, [new(Loopback.Address, Loopback)]), .. Ports.Select(port => port.Link)];

    public IEnumerable<ScopedLsa> Database => Core.Database(Process!.Now);

    public Port this[Segment segment] => Ports.Single(port => port.Segment == segment);

    public Lsa? Find(LsaKey key) => Database.Where(held => held.Lsa.Key == key).Select(Lsa? (held) => held.Lsa).FirstOrDefault();

    public Route? RouteTo(Prefix prefix) => Core.Routes.FirstOrDefault(route => route.Prefix == prefix);

    /// <summary>Adds to <see cref="Amend"/>.</summary>
    public void Change(Func<RouterConfiguration, RouterConfiguration> change)
    {
        var earlier = Amend;
        Amend = configuration => change(earlier(configuration));
    }

    public void SetArea(AreaId id, Func<AreaConfiguration, AreaConfiguration> change)
    {
        _areas[id] = change(Area(id));
        Reconfigure();
    }

    public uint NextBootCount() => ++_bootCount;

    public void Start()
    {
        if (IsUp)
            return;
        time.Log(this, "start");
        IsUp = true;
        Activate();
    }

    /// <summary>Everything is lost but boot counts, reserved numbers, stored marks and the kernel's routes.</summary>
    public void Crash()
    {
        time.Log(this, "crash");
        EndProcess();
        IsUp = false;
        Journal.Clear();
        AllPorts.ForEach(port => port.Crash());
    }

    /// <summary>Asks for a grace period, and ends once that is acknowledged. <see cref="Start"/> brings it back.</summary>
    public void StopGracefully(Network network)
    {
        var until = time.Now + TimeSpan.FromSeconds(Configuration.GracefulRestart.Period);
        Process?.Tell((router, now) => Grace = (router.AnnounceRestart(now), until));
        network.RunUntil(() => Grace is not null && Core.HasAnnouncedRestart);
        Crash();
    }

    /// <summary>The <see cref="Router"/> alone is lost, and a successor goes on from the journal.</summary>
    public void FailOver(TimeSpan outage)
    {
        if (Process is null)
            return;

        time.Log(this, $"router lost for {outage}");
        EndProcess();
        var life = _life;
        time.After(Timeline.LongestHop + outage, () =>
        {
            if (life == _life)
                Activate();
        });
    }

    public void Depart(Departure stage) => Process?.Tell((router, now) => router.Depart(stage, now));

    public void Reconfigure() => Process?.Tell((router, now) => router.Configure(Configuration, now));

    public void LinksChanged() => Process?.Tell((router, now) => router.SetLinks(EdgeName.Default, Links, now));

    public override string ToString() => $"r{number}";

    private AreaConfiguration Area(AreaId id) => (_areas.GetValueOrDefault(id) ?? new(id, [])) with
    {
        VirtualLinks = [.. VirtualPorts.Where(port => port.Virtual?.Transit == id)
            .Select(port => new VirtualLink(port.Virtual!.Value.Peer, port.Settings))],
    };

    private void Activate()
    {
        Process = new(this, epoch: ++_life);
        Process.Start();
        AllPorts.ForEach(port => port.Process?.Rejoin());
    }

    private void EndProcess()
    {
        _life++;
        Process?.End();
        Process = null;
    }
}
