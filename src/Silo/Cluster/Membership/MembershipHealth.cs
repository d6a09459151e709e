using Microsoft.Extensions.Logging;

namespace Pawl.Silo.Cluster.Membership;

/// <summary>Whether this silo can use the membership table. Thread-safe.</summary>
internal sealed class MembershipHealth(ILogger<MembershipHealth> logger)
{
    private string? _readFailure;
    private string? _writeFailure;

    /// <summary>Raised when the table works again after a failure, or was restored. Grains may be waiting for Redis.</summary>
    public event Action? Recovered;

    /// <summary>Null while all is well.</summary>
    public string? Failure => _readFailure ?? _writeFailure;

    /// <param name="failure">Null for a success.</param>
    public void NoteRead(string? failure) => Note(ref _readFailure, failure);

    /// <inheritdoc cref="NoteRead"/>
    public void NoteWrite(string? failure) => Note(ref _writeFailure, failure);

    public void NoteRestored(int activeSilos)
    {
        logger.MembershipRestored(activeSilos);
        Recovered?.Invoke();
    }

    private void Note(ref string? last, string? failure)
    {
        if (failure is not null && Failure is null)
            logger.MembershipUnavailable(failure);
        var before = Interlocked.Exchange(ref last, failure);
        if (before is not null && failure is null)
            Recovered?.Invoke();
    }
}
