using Pawl.Interfaces.Edges;

namespace Pawl.Edge.Witnessing;

/// <summary>
/// The highest numbers that this edge has been asked to send under. It is kept apart from the store, so that a store which was
/// lost or rolled back shows itself by being behind.
/// </summary>
public sealed class Witness
{
    private readonly Lock _lock = new();
    private readonly string? _path;
    private readonly WitnessFile _file;
    private Task _writing = Task.CompletedTask;
    private Task? _next;

    private Witness(string? path, WitnessFile file) => (_path, _file) = (path, file);

    /// <summary>For a lab, whose store does not outlive it either.</summary>
    public static Witness InMemory() => new(null, new(WitnessFile.CurrentFormat, []));

    /// <exception cref="InvalidDataException">The file is damaged.</exception>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static Witness Open(string folder)
    {
        var path = Path.Combine(folder, "witness.json");
        var file = WitnessFile.Read(path);
        DurableFile.Replace(path, file.ToBytes());
        return new(path, file);
    }

    public (Testimony Testimony, uint Epoch) Of(RouterId router, string link)
    {
        lock (_lock)
        {
            var known = _file.Routers.GetValueOrDefault(router.ToString());
            var (epoch, cryptographic) = known?.Links.GetValueOrDefault(link) ?? default;
            return (new(known?.BootCount ?? 0, new(cryptographic)), epoch);
        }
    }

    /// <summary>Completes once the numbers are on disk. Callers that come during one write share the next.</summary>
    public Task Record(PortClaim claim, Testimony granted)
    {
        lock (_lock)
        {
            var router = _file.Routers.GetValueOrDefault(claim.Router.ToString()) ?? new(0, []);
            var link = router.Links.GetValueOrDefault(claim.Link);
            router.Links[claim.Link] = new(Math.Max(link.Epoch, claim.Epoch), Math.Max(link.Cryptographic, granted.Cryptographic.Value));
            _file.Routers[claim.Router.ToString()] = router with { BootCount = Math.Max(router.BootCount, granted.BootCount) };
            return _path is null ? Task.CompletedTask : _next ??= _writing.ContinueWith(_ => Write(_path), TaskScheduler.Default);
        }
    }

    private void Write(string path)
    {
        byte[] content;
        lock (_lock)
            (content, _writing, _next) = (_file.ToBytes(), _next!, null);
        DurableFile.Replace(path, content);
    }
}
