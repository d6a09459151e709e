using Pawl.Protocol.Authentication;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Simulation.Hosting;

/// <summary>One meeting of an interface and a router. What was on its way under an earlier one is discarded.</summary>
internal sealed class Meeting(InterfaceProcess member, RouterProcess router)
{
    public InterfaceProcess Member => member;

    public RouterProcess Router => router;

    public bool IsAnswered { get; set; }

    public bool OrdersInFlight { get; set; }
}

/// <summary>Drives an <see cref="OspfInterface"/> and its neighbors as their grains do.</summary>
internal sealed class InterfaceProcess : Process
{
    private static readonly TimeSpan LeaseLength = TimeSpan.FromSeconds(20);
    private static readonly TimeSpan JoinRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SaveDelay = TimeSpan.FromMilliseconds(750);

    private readonly Dictionary<NeighborKey, Neighbor> _neighbors = [];
    private readonly HashSet<NeighborKey> _saving = [];
    private Meeting? _meeting;
    private Action<Meeting>? _question;
    private ValueList<SignedPacket> _goodbye;
    private bool _calling;
    private bool _transmitting;

    public InterfaceProcess(Port port, InterfaceSpec spec)
        : base(port.Router.Time)
    {
        var boot = port.Router.NextBootCount();
        (Port, Core) = (port, new(spec, boot, Now, port.Edge.Memento));
        Core.ExtendedNumbers.Grant(NumberBlock.OfBoot(boot));
    }

    public Port Port { get; }

    public OspfInterface Core { get; }

    public Moment Moment => new(Now, Port.Router.Wall);

    private bool IsJoined => _meeting is { IsAnswered: true, Router.IsAlive: true };

    public void Start()
    {
        Rejoin(Core.IsResumed);
        Port.Edge.Offer();
        Step();
    }

    public void Rejoin() => Post(() => Rejoin(continues: true));

    public void Obey(Meeting meeting, InterfaceOrders orders)
    {
        if (meeting != _meeting)
            return;

        if (orders.Stop)
        {
            Core.Stop(Now);
            _goodbye = [.. _goodbye, .. Core.TakePackets(Moment)];
        }

        if (orders.Spec is { } spec)
            Core.Configure(spec, Now);
        if (orders.Flood is { } flood)
            Core.Flood(flood);
    }

    public override string ToString() => Port.ToString();

    protected override void Step()
    {
        if (Core.CryptographicNumbers.RunsLow)
            Reserve();
        if (Now >= Core.NextWake)
            Core.Tick(Now);
        if (!_calling)
            Call();
        if (!_transmitting)
            Transmit();
        foreach (var notice in Core.TakeNotices())
        {
            Time.Log(this, notice);
            Port.Notices.Add((Time.Now, notice));
        }

        WakeAt(_calling || !IsJoined ? Core.NextWake : Instant.Earliest(Core.NextWake, Core.ReportAt));
    }

    private void Reserve()
    {
        var unixTime = (uint)Moment.Wall.ToUnixTimeSeconds();
        if (NumberBlock.After(Port.Reserved, unixTime, SendSequence.BlockSize, startOver: false) is not { } block)
            return;
        Port.Reserved = block.Last;
        Core.CryptographicNumbers.Grant(block);
    }

    private void Rejoin(bool continues)
    {
        if (Port.Router.Process is not { } router || _meeting?.Router == router)
            return;

        var (meeting, report, seen) = (_meeting = new(this, router), Core.Report(), Core.Seen);
        router.Post(Join);

        void Join()
        {
            if (router.Core.IsUndecided(Port.Name))
            {
                After(JoinRetry, () => router.Post(Join));
                return;
            }

            var vouched = router.Admit(meeting, report, seen, continues);
            Post(() =>
            {
                if (meeting != _meeting)
                    return;
                Time.Log(this, vouched ? "rejoined" : "rejoined, and must resynchronise");
                meeting.IsAnswered = true;
                if (!vouched)
                    Core.Resynchronise();
                _question?.Invoke(meeting);
            });
        }
    }

    /// <summary>A question that a router took to its grave is put to its successor.</summary>
    private void Ask<T>(Func<RouterProcess, T> question, Action<T> answered)
    {
        _question = meeting => meeting.Router.Post(() =>
        {
            var answer = question(meeting.Router);
            meeting.Router.OnceJournalled(() => Post(() =>
            {
                if (meeting != _meeting)
                    return;
                _question = null;
                answered(answer);
            }));
        });
        if (IsJoined)
            _question(_meeting!);
    }

    private void Call()
    {
        if (IsJoined && Core.TakeReport(Now) is { } report)
        {
            _calling = true;
            Ask(router => router.Take(report), _ => _calling = false);
        }
        else if (Core.NextCall(Now) is var (key, call))
        {
            _calling = true;
            Post(() => Work(key, call, Activate(key, call).Begin(call, Now)));
        }
    }

    private Neighbor Activate(NeighborKey key, NeighborCall call)
    {
        if (_neighbors.TryGetValue(key, out var neighbor))
            return neighbor;
        neighbor = _neighbors[key] = new(key, call.Context);
        neighbor.Recall(Port.StoredMarks.GetValueOrDefault(key));
        return neighbor;
    }

    private void Work(NeighborKey key, NeighborCall call, DatabaseQuery? query)
    {
        var neighbor = _neighbors[key];
        if (query is not null)
        {
            Ask(router => router.Core.Answer(query, router.Now), answer => Work(key, call, neighbor.Continue(answer, Now)));
            return;
        }

        var reply = neighbor.Finish(Now);
        if (call.Context.Mode == AuthenticationMode.Extended)
            Port.Audit.Check(Port, key, call, reply, Time.Now);
        if (neighbor.Unsaved == Urgency.Now)
            Port.StoredMarks[key] = neighbor.Save();
        else if (neighbor.Unsaved == Urgency.Soon && _saving.Add(key))
            After(SaveDelay, () => SaveLate(key));
        Post(() =>
        {
            _calling = false;
            Core.Apply(key, call, reply, Now);
        });
    }

    private void SaveLate(NeighborKey key)
    {
        _saving.Remove(key);
        Port.StoredMarks[key] = _neighbors[key].Save();
    }

    private void Transmit()
    {
        var packets = _goodbye.Count > 0 ? [.. _goodbye, .. Core.TakePackets(Moment)] : Core.TakePackets(Moment);
        if (packets.Count == 0)
            return;

        var (edge, clustered) = (Port.Edge, Port.Router.IsClustered);
        var (lease, memento) = clustered ? (Core.TakeLease(LeaseLength, Moment), Core.Remember(Now)) : (null, null);
        (_transmitting, _goodbye) = (true, []);
        edge.Post(() =>
        {
            var leaseUsed = edge.Transmit(packets, lease, memento);
            Post(() =>
            {
                _transmitting = false;
                if (leaseUsed)
                    Core.ForfeitLease(Now);
            });
        });
    }
}
