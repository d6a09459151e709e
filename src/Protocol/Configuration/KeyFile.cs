using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration;

/// <summary>The chains of a file, with a chain of one key for each password.</summary>
public sealed record KeyFile(ValueList<KeyChain> Chains)
{
    /// <summary>The chains declared under <c>key-chains</c>, without those that stand for passwords.</summary>
    public ValueList<ChainOutline> Outlines { get; init; }

    /// <summary>Some interface accepts several modes, and so refuses a downgrade.</summary>
    public bool HasAlsoAccept { get; init; }
}

/// <summary>How a chain is used and written, which a key that is to be pasted into it must match.</summary>
/// <param name="Modes">The modes of the <c>authentication</c> blocks that use the chain.</param>
/// <param name="Indent">The spaces before each <c>-</c>; null if the list is written in <c>[ ]</c>.</param>
public sealed record ChainOutline(KeyChain Chain, ValueList<AuthenticationMode> Modes, int Line, int? Indent);
