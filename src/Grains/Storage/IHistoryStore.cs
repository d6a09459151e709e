namespace Pawl.Grains.Storage;

/// <summary>
/// The volumes of routers' histories, each a list of segments. Each method throws <see cref="IOException"/> if the store cannot do it.
/// </summary>
public interface IHistoryStore
{
    Task<IReadOnlyList<string>> List(string router);

    /// <summary>An empty segment at the end stands for bytes that are damaged.</summary>
    Task<IReadOnlyList<byte[]>> Read(string router, string volume);

    /// <summary>
    /// At index 0 it replaces the volume. False, and nothing is written, unless the store has just the segments before it.
    /// </summary>
    Task<bool> Append(string router, string volume, int index, byte[] segment);

    Task Remove(string router, string volume);
}
