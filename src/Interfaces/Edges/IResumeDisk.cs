namespace Pawl.Interfaces.Edges;

/// <summary>
/// Files from which the next process resumes. They outlive a process, and never a boot of the host, so nothing in them is synced. Safe to
/// call from any thread. A method that writes throws <see cref="IOException"/> if it cannot.
/// </summary>
public interface IResumeDisk
{
    /// <summary>Where another process finds them.</summary>
    string Location { get; }

    /// <summary>Since the host's boot. All processes read the same.</summary>
    TimeSpan Uptime { get; }

    IEnumerable<string> Names();

    /// <summary>Null if there is no such file, or it cannot be read.</summary>
    byte[]? Read(string name);

    /// <summary>Writes in place. A process that dies meanwhile may leave a part of it, and old bytes may remain behind it.</summary>
    void Write(string name, ReadOnlySpan<byte> content, long offset = 0);

    /// <summary>Leaves either the old file or the new one.</summary>
    void Replace(string name, ReadOnlySpan<byte> content);

    void Delete(string name);
}

/// <summary>The checkpoint that an interface has left on the disk.</summary>
/// <param name="Port">A <see cref="PortClaim.Port"/>.</param>
/// <param name="Silence">Since the last Hello on its link.</param>
/// <param name="IsFresh">That is less than a dead interval, so the neighbors still wait.</param>
public sealed record LeftCheckpoint(string Port, byte[] Sealed, TimeSpan Silence, bool IsFresh);
