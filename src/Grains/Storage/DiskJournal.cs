using Pawl.Interfaces.Edges;

namespace Pawl.Grains.Storage;

/// <summary>The journal of <c>pawl run</c>'s one router, in a file that is never synced. Safe to call from any thread.</summary>
/// <param name="resumes">False if the file that is there must not be used.</param>
internal sealed class DiskJournal(IResumeDisk disk, bool resumes) : IJournalStore
{
    // Each segment, which names its own format, has its length in four bytes before it. One that a crash has cut short does not count.
    private const string Name = "journal";

    private readonly Lock _lock = new();
    private bool _isUsable = resumes;
    private long _epoch;
    private int _segments;
    private long _length;

    public Task<IReadOnlyList<byte[]>> Open(string router, long epoch)
    {
        lock (_lock)
        {
            _epoch = Math.Max(_epoch, epoch);
            _segments = 0;
            List<byte[]> segments = [];
            ReadOnlySpan<byte> rest = _isUsable ? disk.Read(Name) : null;
            while (rest.Length >= sizeof(uint) && rest.U32(0) <= rest.Length - sizeof(uint))
            {
                segments.Add([.. rest.Slice(sizeof(uint), (int)rest.U32(0))]);
                rest = rest[(sizeof(uint) + segments[^1].Length)..];
            }

            return Task.FromResult<IReadOnlyList<byte[]>>(segments);
        }
    }

    public Task<JournalWrite> Write(string router, long epoch, int index, byte[] segment)
    {
        lock (_lock)
        {
            if (epoch < _epoch || (index > 0 && index != _segments))
                return Task.FromResult(epoch < _epoch ? JournalWrite.Superseded : JournalWrite.OutOfStep);

            // Should this write fail half way, only a snapshot may follow it.
            _segments = 0;
            if (!_isUsable)
                disk.Delete(Name);
            byte[] frame = [0, 0, 0, 0, .. segment];
            frame.Put32(0, (uint)segment.Length);
            if (index == 0)
                disk.Replace(Name, frame);
            else
                disk.Write(Name, frame, _length);
            _length = (index == 0 ? 0 : _length) + frame.Length;
            _segments = index + 1;
            _isUsable = true;
            return Task.FromResult(JournalWrite.Written);
        }
    }

    public Task<long> Count(string router) => Task.FromResult<long>(_segments);

    public Task Delete(string router)
    {
        disk.Delete(Name);
        return Task.CompletedTask;
    }
}
