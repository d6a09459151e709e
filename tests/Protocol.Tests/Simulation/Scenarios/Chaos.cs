using Pawl.Protocol.Routers;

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
    {
        (_network, _time) = (network, network.Time);
        var churn = new Churn(network);
        Action[] kinds =
        [
            churn.Cost, churn.StaleLsa, churn.MalformedLsa, BadWeather, BadWeather, Cut, Partition, Unplug, Crash, Crash, CleanStop,
            LoseRouter, LoseInterface, LoseSilo, LoseJournal, Stall, JumpClock, Replay, Replay, Priority,
        ];
        _faults = [churn.Routes, churn.Routes, .. kinds.Where(_ => _time.Chance(0.5))];
    }

    private SimulatedRouter AnyRouter => _time.Pick(_network.Routers);

    private Segment AnySegment => _time.Pick(_network.Segments);

    private Port AnyPort => _time.Pick(AnyRouter.Ports);

    /// <summary>Faults come in flurries, so that one meets the recovery from another. It returns once all are mended.</summary>
    public void Rage(int faults)
    {
        for (var i = 0; i < faults; i++)
        {
            _time.Pick(_faults)();
            _network.Run(_time.Seconds(0, _time.Pick(0.005, 0.1, 2, 6)));
        }

        _network.Run(_lastRepairAt > _time.Now ? _lastRepairAt - _time.Now : TimeSpan.Zero);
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
        }

        Mend(() => segments.ForEach(segment => segment.Loses = null));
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
        Mend(router.Start);
        if (_time.Chance(0.5))
            Mend(() => Replay(_time.Pick(router.Ports).Segment));
    }

    private void CleanStop()
    {
        var router = AnyRouter;
        router.Depart(Departure.Withdrawing);
        _network.Run(_time.Seconds(0, 2));
        router.Depart(Departure.Gone);
        _network.Run(0.2);
        router.Crash();
        Mend(router.Start);
    }

    private void LoseRouter()
    {
        if (AnyRouter is { IsClustered: true } router)
            router.FailOver(Spell());
    }

    private void LoseInterface() => AnyPort.FailOver(Spell());

    private void LoseSilo() => LoseSilo(AnyRouter);

    private void LoseSilo(SimulatedRouter router)
    {
        if (router.IsClustered)
            router.FailOver(Spell());
        foreach (var port in router.Ports.Where(_ => _time.Chance(0.5)))
            port.FailOver(Spell());
    }

    private void LoseJournal()
    {
        var router = AnyRouter;
        _time.Log(router, "journal down");
        router.JournalIsDown = true;
        Mend(() => router.JournalIsDown = false);
        Mend(() => LoseSilo(router));
    }

    private void Stall() => (_time.Chance(0.3) ? AnyRouter.Process : (Hosting.Process?)AnyPort.Process)?.Stall(Spell());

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
