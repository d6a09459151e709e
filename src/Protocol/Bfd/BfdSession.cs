namespace Pawl.Protocol.Bfd;

/// <summary>One session in asynchronous mode, in the active role (RFC 5880 §6.8). It knows no address, and allocates nothing.</summary>
public sealed class BfdSession
{
    /// <summary>§6.8.3: the least interval of a session that is not up.</summary>
    private static readonly TimeSpan Slow = TimeSpan.FromSeconds(1);

    /// <summary>The peer waits for a suspended session for over four minutes. If this router stays away, OSPF gives up.</summary>
    private static readonly BfdTimers Suspension = new(Slow, byte.MaxValue);

    private static readonly TimeSpan Microsecond = TimeSpan.FromMicroseconds(1);

    private readonly Random _random;
    private BfdTimers _timers;
    private BfdDiagnostic _diagnostic;
    private uint _failures;

    /// <summary>The intervals in its packets, and those that it goes by. They differ during a poll sequence.</summary>
    private (TimeSpan Tx, TimeSpan Rx) _advertised;
    private (TimeSpan Tx, TimeSpan Rx) _inForce;
    private PollStage _poll;
    private bool _owesFinal;
    private bool _hasNews = true;

    /// <summary>The peer's last packet. Null before the first, and after a detection time of silence.</summary>
    private BfdPacket? _remote;
    private bool _isIndependent;
    private Instant _heardAt;
    private Instant _sentAt = Instant.LongAgo;
    private double _jitter = 1;

    /// <summary>It was taken over from a predecessor, and the peer, which may be restarting too, has not been heard since.</summary>
    private bool _isUnconfirmed;

    public BfdSession(uint discriminator, BfdTimers timers, Random random)
    {
        Discriminator = discriminator;
        _timers = timers;
        _random = random;
        Negotiate();
    }

    private enum PollStage
    {
        None,
        AwaitingFinal,

        /// <summary>§6.8.3 (3): the next poll waits for a packet without the F bit, so that a late Final cannot end it.</summary>
        AwaitingOrdinary,
    }

    public uint Discriminator { get; }

    public uint RemoteDiscriminator => _remote?.MyDiscriminator ?? 0;

    public BfdState State { get; private set; } = BfdState.Down;

    /// <summary>The peer has confirmed the timers that were last asked for.</summary>
    public bool IsSettled => _poll != PollStage.AwaitingFinal && _advertised == Desired && !_hasNews;

    /// <summary>§6.8.16: for how long AdminDown is sent.</summary>
    public TimeSpan Farewell => Longer(Slow, _timers.Interval) * 3;

    public BfdReading Reading => new(
        State,
        _remote?.State ?? BfdState.Down,
        _diagnostic,
        State == BfdState.Up ? TransmitInterval : _timers.Interval,
        DetectionTime,
        _isIndependent,
        _failures);

    public Instant NextWake => _owesFinal ? Instant.LongAgo : Instant.Earliest(SendAt, ExpiresAt);

    private (TimeSpan Tx, TimeSpan Rx) Desired =>
        (State == BfdState.Up ? _timers.Interval : Longer(Slow, _timers.Interval), _timers.Interval);

    private TimeSpan TransmitInterval => Longer(_inForce.Tx, _remote?.RequiredMinRx ?? Microsecond);

    /// <summary>§6.8.4.</summary>
    private TimeSpan DetectionTime => _remote is { } remote ? remote.Multiplier * Longer(_inForce.Rx, remote.DesiredMinTx) : default;

    private Instant ExpiresAt => _remote is null ? Instant.Never : _heardAt + DetectionTime;

    /// <summary>§6.8.7.</summary>
    private Instant SendAt => _remote switch
    {
        _ when _hasNews => Instant.LongAgo,
        { RequiredMinRx.Ticks: 0 } => Instant.Never,
        { State: BfdState.Up } remote when remote.Has(BfdBits.Demand) && State == BfdState.Up && _poll != PollStage.AwaitingFinal =>
            Instant.Never,
        _ => _sentAt + (TransmitInterval * _jitter),
    };

    /// <summary>Goes on, in state Up, with a session that a predecessor has suspended.</summary>
    public static BfdSession Resume(SuspendedSession suspended, BfdTimers timers, Random random, Instant now)
    {
        var session = new BfdSession(suspended.LocalDiscriminator, Suspension, random)
        {
            State = BfdState.Up,
            _remote = new(default, BfdState.Up, default, 3, suspended.RemoteDiscriminator, suspended.LocalDiscriminator, Slow, Microsecond),
            _heardAt = now,
            _isUnconfirmed = true,
        };
        session.Configure(timers);
        return session;
    }

    /// <summary>Takes new timers, and ends AdminDown.</summary>
    public void Configure(BfdTimers timers)
    {
        _hasNews |= timers.Multiplier != _timers.Multiplier;
        _timers = timers;
        if (State == BfdState.AdminDown)
            Enter(BfdState.Down, BfdDiagnostic.None);
        Negotiate();
    }

    /// <summary>Slows the session so much that the peer does not miss a process which is about to be replaced.</summary>
    public void Suspend() => Configure(Suspension);

    /// <summary>§6.8.16. RFC 5882 §3.2: the peer does not take this for a failure of the path.</summary>
    public void Disable() => Enter(BfdState.AdminDown, BfdDiagnostic.AdministrativelyDown);

    /// <summary>§6.8.6, for a packet that has been found to belong to this session.</summary>
    public void Receive(in BfdPacket packet, Instant now)
    {
        _remote = packet;
        _isIndependent = packet.Has(BfdBits.ControlPlaneIndependent);
        _heardAt = now;
        if (packet.Has(BfdBits.Final) && _poll == PollStage.AwaitingFinal)
        {
            _inForce = _advertised;
            _poll = PollStage.AwaitingOrdinary;
        }
        else if (!packet.Has(BfdBits.Final) && _poll == PollStage.AwaitingOrdinary)
        {
            _poll = PollStage.None;
        }

        if (State == BfdState.AdminDown)
            return;

        // A peer that has lost the session while this router was away says Down too. That is no news of the path.
        if ((State, packet.State) is (BfdState.Up, BfdState.Down) && !_isUnconfirmed)
            _failures++;
        _isUnconfirmed = false;
        var (next, why) = (State, packet.State) switch
        {
            (not BfdState.Down, BfdState.AdminDown) => (BfdState.Down, BfdDiagnostic.NeighborSignaledDown),
            (BfdState.Down, BfdState.Down) => (BfdState.Init, _diagnostic),
            (BfdState.Down, BfdState.Init) => (BfdState.Up, BfdDiagnostic.None),
            (BfdState.Init, BfdState.Init or BfdState.Up) => (BfdState.Up, BfdDiagnostic.None),
            (BfdState.Up, BfdState.Down) => (BfdState.Down, BfdDiagnostic.NeighborSignaledDown),
            _ => (State, _diagnostic),
        };
        Enter(next, why);
        _owesFinal |= packet.Has(BfdBits.Poll);
    }

    /// <summary>Lets the timers run. Returns a packet if one is due; call it again then.</summary>
    public BfdPacket? Tick(Instant now)
    {
        if (now >= ExpiresAt)
        {
            _remote = null;
            _failures += State == BfdState.Up && !_isUnconfirmed ? 1u : 0;
            if (State is BfdState.Init or BfdState.Up)
                Enter(BfdState.Down, BfdDiagnostic.DetectionTimeExpired);
        }

        if (_owesFinal)
        {
            _owesFinal = false;
            return Compose(BfdBits.Final);
        }

        if (now < SendAt)
            return null;

        // §6.8.7 allows up to 100 % of the interval, and 90 % with a multiplier of 1. The last tenth is left for a late wake-up.
        _jitter = 0.75 + (0.15 * _random.NextDouble());
        _sentAt = now;
        _hasNews = false;
        return Compose(_poll == PollStage.AwaitingFinal ? BfdBits.Poll : BfdBits.None);
    }

    private static TimeSpan Longer(TimeSpan a, TimeSpan b) => a > b ? a : b;

    private BfdPacket Compose(BfdBits bits) => new(
        _diagnostic,
        State,
        bits | BfdBits.ControlPlaneIndependent,
        _timers.Multiplier,
        Discriminator,
        RemoteDiscriminator,
        _advertised.Tx,
        _advertised.Rx);

    private void Enter(BfdState state, BfdDiagnostic why)
    {
        _hasNews |= state != State;
        State = state;
        _diagnostic = why;
        Negotiate();
    }

    /// <summary>§6.8.3: while the session is up, it sends no slower and expects no sooner until the peer has answered a poll.</summary>
    private void Negotiate()
    {
        if (State != BfdState.Up)
        {
            _advertised = Desired;
            _inForce = Desired;
            _poll = PollStage.None;
        }
        else if (_advertised != Desired && _poll == PollStage.None)
        {
            _advertised = Desired;
            _inForce = (_inForce.Tx < Desired.Tx ? _inForce.Tx : Desired.Tx, Longer(_inForce.Rx, Desired.Rx));
            _poll = PollStage.AwaitingFinal;
            _hasNews = true;
        }
    }
}
