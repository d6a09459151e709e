using Pawl.Interfaces.Edges;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Takes the place of a host's resume folder. It outlasts processes, and can be full or read-only.</summary>
internal sealed class SimulatedDisk(Timeline time) : IResumeDisk
{
    private readonly SortedDictionary<string, MemoryStream> _files = new(StringComparer.Ordinal);

    public string Location => "simulated";

    public TimeSpan Uptime => time.Now;

    /// <summary>Each write puts down half of its bytes, and fails.</summary>
    public bool IsFull { get; set; }

    public bool IsReadOnly { get; set; }

    /// <summary>The host has started anew, and the folder is emptied for that.</summary>
    public void Reboot() => _files.Clear();

    public IEnumerable<string> Names() => [.. _files.Keys];

    public byte[]? Read(string name) => _files.GetValueOrDefault(name)?.ToArray();

    public void Write(string name, ReadOnlySpan<byte> content, long offset = 0)
    {
        Require(!IsReadOnly);
        _files.TryAdd(name, new());
        _files[name].Position = offset;
        _files[name].Write(IsFull ? content[..(content.Length / 2)] : content);
        Require(!IsFull);
    }

    public void Replace(string name, ReadOnlySpan<byte> content)
    {
        Require(!IsFull);
        Delete(name);
        Write(name, content);
    }

    public void Delete(string name)
    {
        Require(!IsReadOnly);
        _files.Remove(name);
    }

    private static void Require(bool isWritable)
    {
        if (!isWritable)
            throw new IOException("The disk cannot be written.");
    }
}
