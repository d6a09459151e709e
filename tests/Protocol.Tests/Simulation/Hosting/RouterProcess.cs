using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Tests.Simulation.Hosting;

/// <summary>Drives a <see cref="Router"/> as its grain does.</summary>
internal sealed class RouterProcess : Process
{
    private const int SegmentsPerSnapshot = 16;

    private readonly SimulatedRouter _host;
    private readonly Dictionary<InterfaceName, Meeting> _meetings = [];
    private readonly Queue<(DatabaseVersion Version, Action Release)> _held = [];
    private DatabaseVersion _journalled;
    private bool _writing;
    private bool _installing;

    public RouterProcess(SimulatedRouter host, long epoch)
        : base(host.Time)
    {
        (_host, Core) = (host, new(host.Configuration, Now));
        Core.Resume([.. host.Journal.Select(bytes => Assert.IsType<JournalSegment>(JournalSegment.Read(bytes)))], new(epoch << 40), Moment);
        if (host.Grace is var (neighbors, until) && Time.Now < until)
            Core.Restart(neighbors, until - Time.Now, Now);
        host.Grace = null;
        Core.SetAnnouncements(host.Announcements);
        Core.SetDrained(host.IsDrained);
        Core.SetLinks(EdgeName.Default, host.Links, Now);
    }

    public Router Core { get; }

    private Moment Moment => new(Now, _host.Wall);

    private bool Journals => _host is { IsClustered: true, JournalIsDown: false };

    public void Start() => Step();

    public void Tell(Action<Router, Instant> input) => Post(() => input(Core, Now));

    public bool Admit(Meeting meeting, InterfaceReport report, DatabaseVersion seen, bool continues)
    {
        _meetings[report.Identity.Name] = meeting;
        return Core.Rejoin(report, seen, continues, Now);
    }

    public InterfaceReport Take(InterfaceReport report)
    {
        Core.Take(report, Now);
        return report;
    }

    public void InterfaceLost(Port port) => Post(() =>
    {
        if (_meetings.GetValueOrDefault(port.Name) is { Member.IsAlive: false })
            _meetings.Remove(port.Name);
        Core.RepeatOrders(port.Name);
    });

    /// <summary>Holds back what speaks of the database until a successor would know it too.</summary>
    public void OnceJournalled(Action release)
    {
        if (Journals && _journalled < Core.Journal.Version)
            _held.Enqueue((Core.Journal.Version, release));
        else
            release();
    }

    public override string ToString() => _host.ToString();

    protected override void Step()
    {
        Core.Tick(Now);
        foreach (var name in Core.InterfacesWithOrders.ToList())
            CarryOrders(name);
        if (!_installing)
            Install();
        if (!_writing && (_held.Count > 0 || (Journals && _journalled < Core.Journal.Version)))
            Write();
        WakeAt(Core.NextWake);
    }

    private void CarryOrders(InterfaceName name)
    {
        var port = _host.AllPorts.Find(port => port.Name == name) ?? throw new InvalidOperationException($"{this} has no {name}.");
        if (!_meetings.TryGetValue(name, out var meeting))
        {
            if (port.Process is null && Core.TakeOrders(name, Now) is { } first)
                Post(() => port.Activate(first));
        }
        else if (!meeting.OrdersInFlight && Core.TakeOrders(name, Now) is { } orders)
        {
            meeting.OrdersInFlight = true;
            OnceJournalled(() => meeting.Member.Post(() =>
            {
                meeting.Member.Obey(meeting, orders);
                Post(() => meeting.OrdersInFlight = false);
            }));
        }
    }

    private void Install()
    {
        if (Core.TakeChanges(EdgeName.Default) is not { } changes)
            return;

        _installing = true;
        Post(() =>
        {
            _host.Kernel.Apply(changes);
            var hasStaleRoutes = changes.Restart && _host.Kernel.HasStaleRoutes;
            Post(() =>
            {
                _installing = false;
                if (hasStaleRoutes)
                    Core.KeepForwarding(EdgeName.Default);
            });
        });
    }

    private void Write()
    {
        var after = _host.Journal.Count >= SegmentsPerSnapshot ? default : _journalled;
        var segment = Core.Journal.After(after, Moment);
        _writing = true;
        Post(() =>
        {
            if (Journals)
            {
                if (after == default)
                    _host.Journal.Clear();
                _host.Journal.Add(segment.ToBytes());
                _journalled = segment.Through;
            }

            _writing = false;
            while (_held.TryPeek(out var held) && held.Version <= segment.Through)
                _held.Dequeue().Release();
        });
    }
}
