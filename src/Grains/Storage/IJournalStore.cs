namespace Pawl.Grains.Storage;

public enum JournalWrite
{
    Written,

    /// <summary>The store does not have exactly the segments before this one: write a snapshot.</summary>
    OutOfStep,

    /// <summary>A later epoch has opened the journal.</summary>
    Superseded,
}

/// <summary>Routers' journals. Each method throws <see cref="IOException"/> if the store cannot be reached.</summary>
public interface IJournalStore
{
    /// <summary>Reads every segment and, in the same step, shuts out writers of earlier epochs.</summary>
    Task<IReadOnlyList<byte[]>> Open(string router, long epoch);

    /// <summary>Appends a segment. At index 0 it replaces all that was there.</summary>
    Task<JournalWrite> Write(string router, long epoch, int index, byte[] segment);

    /// <summary>How many segments the journal has.</summary>
    Task<long> Count(string router);

    Task Delete(string router);
}
