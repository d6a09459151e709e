namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>
/// Everything that can go wrong. Each seed leaves some kinds out, so that one kind does not always mend what another broke.
/// </summary>
internal sealed class Chaos
{
    private readonly Network _network;
    private readonly Timeline _time;
    private readonly List<Action> _faults;
    private TimeSpan _lastRepairAt;

    public Chaos(Network network)
        : this(network, insideClustersOnly: false)
    {
    }

    private Chaos(Network network, bool insideClustersOnly)
    {
        _network = network;
        _time = network.Time;
        var churn = new Churn(network);
        var ofClusters = Array.ConvertAll(new ClusterFaults(_time, Spell, Mend).All, InAnyCluster);
        Action[] others = insideClustersOnly
            ? [churn.Cost, Unplug, Stall, Replay]
            :
            [
                churn.Cost, churn.StaleLsa, churn.MalformedLsa, BadWeather, BadWeather, Cut, Partition, Unplug, Crash, Crash, CleanStop,
                LoseInterface, Stall, JumpClock, Replay, Replay, Priority, SpoilDisk,
            ];
        _faults =
        [
            churn.Routes, churn.Routes, .. others.Where(_ => _time.Chance(0.5)),
            .. ofClusters.Where(_ => _time.Chance(insideClustersOnly ? 0.5 : 0.2)),
        ];
    }

    private SimulatedRouter AnyRouter => _time.Pick(_network.Routers);

    private Segment AnySegment => _time.Pick(_network.Segments);

    private Port AnyPort => _time.Pick(AnyRouter.Ports);

    /// <summary>Leaves the wires mostly alone, so that the faults of one cluster meet each other.</summary>
    public static Chaos InsideClusters(Network network) => new(network, insideClustersOnly: true);

    /// <summary>Faults come in flurries, so that one meets the recovery from another. It returns once all are mended.</summary>
    public void Rage(int faults)
    {
        for (var i = 0; i < faults; i++)
        {
            _time.Pick(_faults)();
            _network.Run(_time.Seconds(0, _time.Pick(0.005, 0.1, 2, 6)));
        }

        // A repair can bring on another fault.
        while (_lastRepairAt > _time.Now)
            _network.Run(_lastRepairAt - _time.Now);
    }

    /// <summary>Damage that stays.</summary>
    public void Scar()
    {
        if (_time.Chance(0.2))
            AnyRouter.Crash();
        if (_time.Chance(0.2))
            AnySegment.IsCut = true;
        if (_time.Chance(0.2))
            AnySegment.HasCarrier = false;
    }

    private TimeSpan Spell() => _time.Seconds(0, _time.Pick(0.2, 3, 25));

    private void Mend(Action repair)
    {
        var delay = Spell();
        _lastRepairAt = _time.Now + delay > _lastRepairAt ? _time.Now + delay : _lastRepairAt;
        _time.After(delay, repair);
    }

    private void BadWeather()
    {
        var segments = _time.Chance(0.5) ? _network.Segments : [AnySegment];
        var weather = new Weather(_time.Pick(0, 0.1, 0.4), _time.Pick(0, 0.2), _time.Seconds(0, _time.Pick(0, 0.01, 1.5)));
        segments.ForEach(segment => segment.Weather = weather);
        Mend(() => segments.ForEach(segment => segment.Weather = default));
    }

    private void Cut() => Cut([AnySegment]);

    private void Partition()
    {
        var side = _network.Routers.Where(_ => _time.Chance(0.5)).Select(router => router.Id).ToHashSet();
        Cut(_network.Segments.FindAll(segment => segment.Stations.DistinctBy(station => side.Contains(station.Owner)).Count() > 1));
    }

    /// <summary>Both ways, or so that one station alone is not heard.</summary>
    private void Cut(List<Segment> segments)
    {
        foreach (var segment in segments)
        {
            var mute = _time.Chance(0.3) ? _time.Pick(segment.Stations) : null;
            _time.Log(segment, $"cut for {mute?.ToString() ?? "all"}");
            segment.Loses = packet => mute is null || packet.From == mute;
            segment.DropsBfd = true;
        }

        Mend(() => segments.ForEach(segment => (segment.Loses, segment.DropsBfd) = (null, false)));
    }

    private void Unplug()
    {
        var segment = AnySegment;
        segment.HasCarrier = false;
        Mend(() => segment.HasCarrier = true);
    }

    private void Crash()
    {
        var router = AnyRouter;
        router.Crash();
        if (_time.Chance(0.3))
            router.Edges.ForEach(edge => edge.ResumeDisk.Reboot());
        Mend(router.Start);
        if (_time.Chance(0.5))
            Mend(() => Replay(_time.Pick(router.Ports).Segment));
    }

    private void SpoilDisk()
    {
        var disk = AnyPort.Edge.ResumeDisk;
        (disk.IsFull, disk.IsReadOnly) = _time.Chance(0.5) ? (true, false) : (false, true);
        _time.Log(disk, disk.IsFull ? "full" : "read-only");
        Mend(() => (disk.IsFull, disk.IsReadOnly) = (false, false));
    }

    private void CleanStop()
    {
        var router = AnyRouter;
        router.Depart();
        _network.Run(_time.Seconds(0, 3));
        router.Crash();
        Mend(router.Start);
    }

    private Action InAnyCluster(Action<SimulatedRouter> fault) => () =>
    {
        if (AnyRouter is { IsClustered: true } router)
            fault(router);
    };

    private void LoseInterface() => AnyPort.FailOver(Spell());

    private void Stall()
    {
        if (_time.Chance(0.3))
            AnyRouter.Activation?.Silo.Freeze(Spell());
        else
            AnyPort.Stall(Spell());
    }

    private void JumpClock()
    {
        var router = AnyRouter;
        router.WallClockError = _time.Seconds(-1, 1) * _time.Pick(20, 7200, 400 * 86_400);
        _time.Log(router, $"clock off by {router.WallClockError}");
        Mend(() => router.WallClockError = TimeSpan.Zero);
    }

    private void Replay() => Replay(AnySegment);

    /// <summary>A run of packets from any time, or from just now; at times on another segment.</summary>
    private void Replay(Segment segment)
    {
        var (recording, target) = (segment.Recording, _time.Chance(0.1) ? AnySegment : segment);
        var start = _time.Chance(0.5) ? _time.Random.Next(recording.Count) : Math.Max(0, recording.Count - _time.Random.Next(30));
        foreach (var packet in recording.Skip(start).Take(_time.Random.Next(30))
            .Where(packet => packet.Number is not null || (target == segment && packet.Body is not Protocol.Packets.LinkStateUpdate)))
            target.Replay(packet);
    }

    private void Priority()
    {
        var port = AnyPort;
        port.Settings = port.Settings with { Priority = (byte)_time.Random.Next(3) };
    }
}
