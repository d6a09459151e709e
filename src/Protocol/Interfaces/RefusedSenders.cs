namespace Pawl.Protocol.Interfaces;

/// <summary>Who sends Hellos, and cannot be a neighbor. There are two lists, so that forgeries displace no sender that has a key.</summary>
internal sealed class RefusedSenders
{
    public MismatchList Mismatched { get; } = new();

    public UnverifiedList Unverified { get; } = new();

    public void Clear()
    {
        Mismatched.Clear();
        Unverified.Clear();
    }
}
