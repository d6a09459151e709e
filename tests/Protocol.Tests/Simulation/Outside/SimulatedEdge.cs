using Pawl.Edge;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Tests.Simulation.Checks;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>One host that runs the shipped edge, and the stream to it. Its disk and its kernel's routes outlast the process.</summary>
internal sealed class SimulatedEdge(SimulatedRouter router, EdgeName name) : IEdge, IWitnessDisk
{
    private readonly Timeline _time = router.Time;
    private readonly Dictionary<KernelSettings, KernelModel> _kernels = [];
    private readonly HashSet<TaskCompletionSource<EdgeReply>> _unanswered = [];
    private (Process Process, SimulatedHost Host, LocalEdge Edge)? _running;

    public SimulatedRouter Router => router;

    public EdgeName Name => name;

    public IEnumerable<Port> Ports => router.Ports.Where(port => port.Edge == this);

    public ValueList<Link> Links => [Loopback, .. Ports.DistinctBy(port => port.Segment).Select(port => port.Link)];

    /// <summary>The routes of the router's first instance, in the table that it is configured for.</summary>
    public KernelModel Kernel => router.Instances[0].KernelOf(this);

    /// <summary>What is in <c>witness.json</c>.</summary>
    public byte[]? Disk { get; set; }

    public SimulatedDisk ResumeDisk { get; } = new(router.Time);

    /// <summary>Null while it is not running.</summary>
    public SimulatedHost? Host => _running?.Host;

    public EdgeAudit Audit { get; } = new(router.Time);

    public bool IsRunning => _running is not null;

    /// <summary>Null while it is not running.</summary>
    public EdgeStatus? Status => _running?.Edge.Describe();

    public long LeaseHellos => Status?.LeaseHellos ?? 0;

    private Link Loopback => new("lo", 1, 65_536, true, true, [LinkAddress.Alone(new(router.Id.Value))])
    {
        Ipv6Addresses = [LinkAddress.Alone(new Ipv4Address(router.Id.Value).In(IpFamily.Ipv6))],
    };

    public KernelModel KernelFor(KernelSettings settings) => _kernels.GetValueOrDefault(settings) ?? (_kernels[settings] = new());

    public void Start()
    {
        if (IsRunning || !router.IsUp)
            return;
        var process = router.NewProcess();
        var host = new SimulatedHost(this, process);
        _running = (process, host, new(host, Witness.Open(Disk, this), process, new SimulatedLog<LocalEdge>(_time, this), ResumeDisk));
    }

    /// <summary>Ends it in good order, as SIGTERM does.</summary>
    public void Stop()
    {
        _running?.Edge.Dispose();
        Kill();
    }

    public void Kill()
    {
        _time.Log(this, "killed");
        _running?.Process.Kill();
        _running = null;
        BreakStream();
    }

    public void Freeze(TimeSpan length) => _running?.Process.Freeze(length);

    /// <summary>Every call fails. Those that are on their way still take effect.</summary>
    public void BreakStream()
    {
        foreach (var reply in _unanswered.ToList())
            reply.TrySetException(new EdgeUnavailableException("The stream has ended."));
        _unanswered.Clear();
    }

    public void LinksChanged() => _running?.Host.AnnounceLinks();

    public void Hear(Port port, Datagram datagram) => _running?.Host.Hear(port, datagram);

    public void Send(Port from, Datagram datagram)
    {
        Audit.Sending(from, datagram);
        from.Segment.Send(from, datagram);
    }

    public async Task<EdgeReply> Call(EdgeRequest request, CancellationToken cancellation)
    {
        if (_running is not var (process, _, edge))
            throw new EdgeUnavailableException($"The edge {name} is not connected.");

        var reply = new TaskCompletionSource<EdgeReply>();
        _unanswered.Add(reply);
        _time.After(_time.Hop(), () => process.Start(async () =>
        {
            var answer = await edge.Call(request, CancellationToken.None);
            Audit.Answered(request, answer);
            _time.After(_time.Hop(), () =>
            {
                _unanswered.Remove(reply);
                reply.TrySetResult(answer);
            });
        }));
        using var registration = cancellation.Register(() => reply.TrySetCanceled(cancellation));
        return await reply.Task;
    }

    /// <summary>A write that is under way when the process dies is lost.</summary>
    async Task IWitnessDisk.Write(byte[] content)
    {
        await Task.Delay(_time.Hop() + TimeSpan.FromMilliseconds(1), Process.Current!);
        Disk = content;
        Audit.Witnessed(content);
    }

    public override string ToString() => $"{router} edge {name}";
}
