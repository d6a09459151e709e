namespace Pawl.Protocol.Alarms;

/// <summary>Kinds cross between silos as numbers, so a new one goes last. An earlier release shows its number and message.</summary>
public enum AlarmKind
{
    LastKeyExpired,
    KeyExpiring,
    NoSendKey,
    SecretFileUnreadable,
    ReloadFailed,
    SequenceRunningOut,
    SequenceExhausted,
    StoreUnavailable,
    StoreRolledBack,
    EdgeUnavailable,
    RoutesNotInstalled,
    RouterUnavailable,
    Drained,
    KubernetesUnavailable,
    RoutesNotRedistributed,
    DatabaseOverflow,
    SiloUnavailable,
    CatalogUnavailable,
    FailoverUnavailable,
    LinkMissing,
    NeighborLockedOut,
    DuplicateRouterId,
    ForwardingDisabled,
    RouteHidden,
    RouteDisplaced,
    AddressMissing,
    ExternalsNotOriginated,
    EdgeOutdated,
    BfdUnavailable,
    WeakerModeAccepted,
    ChangePending,
    ChangeUndone,
    TakeoverPending,
    HistoryNotStored,
}

/// <summary>A condition that needs an operator. The message names the remedy.</summary>
public sealed record Alarm(AlarmKind Kind, DateTimeOffset Since, string Message);

/// <summary>The raised alarms of one silo, router or interface.</summary>
/// <param name="changed">Told when one is raised (true) and when it clears (false).</param>
public sealed class AlarmSet(Action<Alarm, bool> changed)
{
    private readonly Dictionary<(AlarmKind, string), Alarm> _raised = [];

    public bool Any => _raised.Count > 0;

    public ValueList<Alarm> Raised => _raised.Values.ToValueList();

    /// <summary>Clears the alarms of a subject that is gone.</summary>
    public void Clear(string subject)
    {
        foreach (var kind in Enum.GetValues<AlarmKind>())
            Set(kind, null, default, subject);
    }

    /// <summary>Raises the alarm, or clears it if <paramref name="message"/> is null.</summary>
    /// <param name="subject">Tells apart alarms of one kind.</param>
    public void Set(AlarmKind kind, string? message, DateTimeOffset now, string subject = "")
    {
        var standing = _raised.GetValueOrDefault((kind, subject));
        if (message is not null)
        {
            var alarm = new Alarm(kind, standing?.Since ?? now, message);
            _raised[(kind, subject)] = alarm;
            if (standing is null)
                changed(alarm, true);
        }
        else if (standing is not null)
        {
            _raised.Remove((kind, subject));
            changed(standing, false);
        }
    }
}
