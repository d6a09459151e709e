using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Witnessing;

/// <summary>
/// The highest numbers that this edge has been asked to send under. It is kept apart from the store, so that a store which was
/// lost or rolled back shows itself by being behind.
/// </summary>
public sealed class Witness
{
    /// <summary>Each forgotten link lifts new links by a block of AuType 2 numbers. Forgetting many at once lifts them only once.</summary>
    private const int GoneLinksKept = 256;

    /// <summary>A link with AuType 2 numbers as high as this is never forgotten: new links would begin near the end of theirs.</summary>
    private const ulong WornOut = 0xC000_0000;

    private readonly Lock _lock = new();
    private readonly IWitnessDisk? _disk;
    private readonly WitnessFile _file;
    private Task _writing = Task.CompletedTask;
    private Task? _next;

    private Witness(IWitnessDisk? disk, WitnessFile file)
    {
        _disk = disk;
        _file = file;
    }

    /// <summary>For a lab, whose store does not outlive it either.</summary>
    public static Witness InMemory() => new(null, new(WitnessFile.CurrentFormat, []));

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static Witness Open(string folder)
    {
        var path = Path.Combine(folder, "witness.json");
        var file = WitnessFile.Read(path);
        DurableFile.Replace(path, file.ToBytes());
        return new(new FileOnDisk(path), file);
    }

    /// <param name="content">What the disk holds; null if nothing.</param>
    internal static Witness Open(byte[]? content, IWitnessDisk disk) =>
        new(disk, content is null ? new(WitnessFile.CurrentFormat, []) : WitnessFile.Read("witness.json", content));

    /// <summary>Returns the highest numbers granted for a port, and the newest activation that may have attached to it.</summary>
    public (HighWaterMarks Marks, uint Epoch) Of(RouterId router, string port)
    {
        lock (_lock)
        {
            var known = _file.Routers.GetValueOrDefault(router.ToString()) ?? new(0, []);
            var isListed = known.Links.TryGetValue(port, out var own);
            var floor = own.Cryptographic == 0 ? (uint)known.Forgotten.Cryptographic : 0;
            var marks = new HighWaterMarks(known.BootCount, new(own.Cryptographic)) { CryptographicFloor = floor };
            return (marks, isListed ? own.Epoch : known.Forgotten.Epoch);
        }
    }

    /// <summary>
    /// Folds the oldest of a router's links that no longer exist into one entry, above which any link that is not listed must begin.
    /// It reaches the disk with the next <see cref="Record"/>.
    /// </summary>
    public void ForgetGoneLinks(RouterId router, ValueList<Link> present)
    {
        lock (_lock)
        {
            var known = _file.Routers.GetValueOrDefault(router.ToString());
            if (known is null || known.Links.Count < present.Count + (2 * GoneLinksKept))
                return;

            var names = present.Select(link => link.Name).ToHashSet();
            var oldest = known.Links
                .Where(port => RoutingProtocols.Split(port.Key).Name is var link && !names.Contains(link) && !VirtualLinkName.Names(link))
                .Where(port => port.Value.Cryptographic < WornOut)
                .OrderByDescending(link => link.Value.Epoch)
                .Skip(GoneLinksKept)
                .ToList();
            var forgotten = known.Forgotten;
            foreach (var (name, link) in oldest)
            {
                forgotten = forgotten.Highest(link);
                known.Links.Remove(name);
            }

            _file.Routers[router.ToString()] = known with { Forgotten = forgotten };
        }
    }

    /// <summary>Completes once the numbers are on disk. Callers that come during one write share the next.</summary>
    public Task Record(PortClaim claim, HighWaterMarks granted)
    {
        lock (_lock)
        {
            var router = _file.Routers.GetValueOrDefault(claim.Router.ToString()) ?? new(0, []);
            router.Links[claim.Port] = router.Links.GetValueOrDefault(claim.Port).Highest(new(claim.Epoch, granted.Cryptographic.Value));
            _file.Routers[claim.Router.ToString()] = router with { BootCount = Math.Max(router.BootCount, granted.BootCount) };
            if (_disk is null)
                return Task.CompletedTask;
            _next ??= WriteAfter(_writing, _disk);
            return _next;
        }
    }

    private async Task WriteAfter(Task earlier, IWitnessDisk disk)
    {
        // The caller holds the lock, and has yet to note this task as the next write.
        await earlier.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.ContinueOnCapturedContext);
        byte[] content;
        lock (_lock)
        {
            content = _file.ToBytes();
            _writing = _next!;
            _next = null;
        }

        await disk.Write(content);
    }

    private sealed class FileOnDisk(string path) : IWitnessDisk
    {
        public Task Write(byte[] content) => Task.Run(() => DurableFile.Replace(path, content));
    }
}
