using Pawl.Grains.Storage;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>The store of one router's history. It answers at once, with a failure, or never.</summary>
internal sealed class SimulatedHistory : IHistoryStore
{
    public Dictionary<string, List<byte[]>> Volumes { get; } = [];

    public bool Fails { get; set; }

    public bool Hangs { get; set; }

    /// <summary>A volume that can be neither read nor removed.</summary>
    public string? Forbidden { get; set; }

    /// <summary>The next call throws what no store should.</summary>
    public bool IsFaulty { get; set; }

    public long Size => Volumes.Values.Sum(volume => volume.Sum(segment => (long)segment.Length));

    public Task<IReadOnlyList<string>> List(string router) => Answer<IReadOnlyList<string>>(() => [.. Volumes.Keys]);

    public Task<IReadOnlyList<byte[]>> Read(string router, string volume) =>
        Answer<IReadOnlyList<byte[]>>(() => [.. Volumes.GetValueOrDefault(volume) ?? []], volume);

    public Task<bool> Append(string router, string volume, int index, byte[] segment) => Answer(() =>
    {
        if (index == 0)
            Volumes[volume] = [];
        if (Volumes.GetValueOrDefault(volume)?.Count != index)
            return false;
        Volumes[volume].Add(segment);
        return true;
    });

    public Task Remove(string router, string volume) => Answer(() => Volumes.Remove(volume), volume);

    private bool TakeFault()
    {
        var wasFaulty = IsFaulty;
        IsFaulty = false;
        return wasFaulty;
    }

    private Task<T> Answer<T>(Func<T> work, string? volume = null) => Hangs ? new TaskCompletionSource<T>().Task
        : Fails ? Task.FromException<T>(new IOException("No space left on device."))
        : TakeFault() ? Task.FromException<T>(new InvalidOperationException())
        : volume is not null && volume == Forbidden ? Task.FromException<T>(new IOException("Permission denied."))
        : Task.FromResult(work());
}
