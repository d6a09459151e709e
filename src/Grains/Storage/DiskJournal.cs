using Pawl.Interfaces.Edges;

namespace Pawl.Grains.Storage;

/// <summary>One instance's journal, in a file that is never synced. Safe to call from any thread.</summary>
/// <param name="resumes">False if the file that is there must not be used.</param>
internal sealed class DiskJournal(IResumeDisk disk, string name, bool resumes)
{
    // Each segment, which names its own format, has its length in four bytes before it. One that a crash has cut short does not count.
    private readonly Lock _lock = new();
    private bool _isUsable = resumes;
    private long _epoch;
    private int _segments;
    private long _length;

    public int Count => _segments;

    public IReadOnlyList<byte[]> Open(long epoch)
    {
        lock (_lock)
        {
            _epoch = Math.Max(_epoch, epoch);
            _segments = 0;
            List<byte[]> segments = [];
            ReadOnlySpan<byte> rest = _isUsable ? disk.Read(name) : null;
            while (rest.Length >= sizeof(uint) && rest.U32(0) <= rest.Length - sizeof(uint))
            {
                segments.Add([.. rest.Slice(sizeof(uint), (int)rest.U32(0))]);
                rest = rest[(sizeof(uint) + segments[^1].Length)..];
            }

            return segments;
        }
    }

    public JournalWrite Write(long epoch, int index, byte[] segment)
    {
        lock (_lock)
        {
            if (epoch < _epoch || (index > 0 && index != _segments))
                return epoch < _epoch ? JournalWrite.Superseded : JournalWrite.OutOfStep;

            // Should this write fail half way, only a snapshot may follow it.
            _segments = 0;
            if (!_isUsable)
                disk.Delete(name);
            byte[] frame = [0, 0, 0, 0, .. segment];
            frame.Put32(0, (uint)segment.Length);
            if (index == 0)
                disk.Replace(name, frame);
            else
                disk.Write(name, frame, _length);
            _length = (index == 0 ? 0 : _length) + frame.Length;
            _segments = index + 1;
            _isUsable = true;
            return JournalWrite.Written;
        }
    }

    public void Delete()
    {
        lock (_lock)
        {
            _segments = 0;
            disk.Delete(name);
        }
    }
}
