namespace Pawl.Protocol.Bfd;

/// <summary>The sockets of a <see cref="BfdTable"/>.</summary>
public interface IBfdWire
{
    /// <summary>Returns zero, or an errno.</summary>
    /// <param name="sourcePort">The port that a resumed session has had, else zero. It is set to the one that was taken.</param>
    int Open(BfdPeer peer, ref ushort sourcePort);

    void Send(BfdPeer peer, ReadOnlySpan<byte> payload);

    void Close(BfdPeer peer);
}
