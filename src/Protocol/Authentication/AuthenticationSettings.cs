using System.Text.Json.Serialization;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <param name="StrictSequence">Under <c>cryptographic</c>, refuse a number that equals the last.</param>
public sealed record AuthenticationSettings(AuthenticationMode Mode, KeyChain Chain, bool StrictSequence = false)
{
    public const int PasswordLength = 8;

    public static readonly AuthenticationSettings None = new(AuthenticationMode.None, KeyChain.Empty);

    /// <summary>No two of these, with <see cref="Own"/>, cover the same <see cref="Strength"/>.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public ValueList<AcceptedMode> AlsoAccept { get; init; }

    [JsonIgnore]
    public bool IsNumbered => Mode is AuthenticationMode.Cryptographic or AuthenticationMode.Extended;

    /// <summary>What <c>mode</c> and <c>key-chain</c> say.</summary>
    [JsonIgnore]
    public AcceptedMode Own => new(Mode, Chain, StrictSequence);

    /// <summary>All that is accepted, weakest first.</summary>
    public List<AcceptedMode> Modes() => [.. AlsoAccept.Append(Own).OrderBy(accepted => accepted.Strongest)];

    /// <summary>Without the entries that a protocol lacks, so that one block can serve OSPFv2 and OSPFv3 while MD5 goes.</summary>
    public AuthenticationSettings For(RoutingProtocol protocol) => AlsoAccept.All(accepted => accepted.ExistsIn(protocol))
        ? this
        : this with { AlsoAccept = [.. AlsoAccept.Where(accepted => accepted.ExistsIn(protocol))] };

    /// <summary>The mode that accepts packets of this strength, or null.</summary>
    public AcceptedMode? Covering(Strength? strength) => AlsoAccept.Prepend(Own).FirstOrDefault(accepted => accepted.Covers(strength));

    /// <summary>The chain of <c>extended</c>, whether that is sent or only accepted; else an empty one.</summary>
    public KeyChain ExtendedChain() => Covering(Strength.Extended)?.Chain ?? KeyChain.Empty;

    /// <summary>The room that every packet leaves for its trailer, whichever mode and key come to sign it.</summary>
    public int TrailerSize(PacketCodec codec) => AlsoAccept.Append(Own)
        .SelectMany(accepted => accepted.Chain.Keys.Select(key => codec.TrailerSize(accepted.Mode, key.Algorithm)))
        .DefaultIfEmpty()
        .Max();
}

/// <summary>One mode that an interface accepts, with its chain.</summary>
/// <param name="Follow">The interface sends in it too, once all its neighbors do. See <see cref="ModeFollowing"/>.</param>
public sealed record AcceptedMode(AuthenticationMode Mode, KeyChain Chain, bool StrictSequence = false, bool Follow = false)
{
    [JsonIgnore]
    public bool IsNumbered => Strongest.IsNumbered;

    /// <summary>It differs from <see cref="Strongest"/> only for a chain that has both MD5 and HMAC keys.</summary>
    [JsonIgnore]
    public Strength Weakest => Strengths.Of(Mode, Chain.Keys.Any(key => key.Algorithm == Algorithm.Md5));

    [JsonIgnore]
    public Strength Strongest => Strengths.Of(Mode, Chain.Keys.Count > 0 && Chain.Keys.All(key => key.Algorithm == Algorithm.Md5));

    public bool Covers(Strength? strength) => Weakest <= strength && strength <= Strongest;

    /// <summary>OSPFv3 has neither a password nor MD5.</summary>
    public bool ExistsIn(RoutingProtocol protocol) =>
        protocol == RoutingProtocol.Ospfv2 || Strongest is not (Strength.Simple or Strength.Md5);

    /// <summary>What messages call it.</summary>
    public override string ToString() => IsNumbered ? $"`{Mode.Name()}` with chain {Chain.Name}" : $"`{Mode.Name()}`";
}
