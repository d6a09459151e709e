namespace Pawl.Grains.Storage;

public enum JournalWrite
{
    Written,

    /// <summary>The store does not have exactly the segments before this one: write a snapshot.</summary>
    OutOfStep,

    /// <summary>A later epoch has opened the journal.</summary>
    Superseded,
}

/// <summary>
/// The journals, each under its router's key, qualified by its instance's protocol. Each method throws <see cref="IOException"/> if the
/// store cannot be reached.
/// </summary>
public interface IJournalStore
{
    /// <summary>Reads every segment and, in the same step, shuts out writers of earlier epochs.</summary>
    Task<IReadOnlyList<byte[]>> Open(string instance, long epoch);

    /// <summary>Appends a segment. At index 0 it replaces all that was there.</summary>
    Task<JournalWrite> Write(string instance, long epoch, int index, byte[] segment);

    /// <summary>How many segments the journal has.</summary>
    Task<long> Count(string instance);

    Task Delete(string instance);
}
