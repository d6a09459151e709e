using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>One sender and one Hello, signed and judged in whichever way a test asks.</summary>
internal static class Signing
{
    public const string SecretText = "tr0ub4dor";

    public static readonly DateTimeOffset Now = new(2027, 1, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly Sender Sender = new(RouterId.Parse("10.255.0.1"), AreaId.Backbone, Ipv4Address.Parse("192.0.2.1"));

    public static readonly Hello Hello =
        new(Ipv4Address.Parse("255.255.255.0"), 10, OspfOptions.External, 1, 40, default, default, [RouterId.Parse("10.255.0.2")]);

    public static Key KeyOf(Algorithm algorithm, string secret = SecretText, uint id = 7) =>
        new(new(id), algorithm, Secret.FromText(secret));

    public static Authenticator AuthenticatorOf(AuthenticationMode mode, params Key[] keys) => new(new(mode, new("chain", [.. keys])));

    public static byte[] Sign(AuthenticationMode mode, Key? key, ulong sequence = 42)
    {
        using var authenticator = AuthenticatorOf(mode, key is null ? [] : [key]);
        return authenticator.Sign(Hello, Sender, key, new(sequence));
    }

    public static Verdict Judge(AuthenticationMode mode, byte[] packet, params Key[] keys)
    {
        using var authenticator = AuthenticatorOf(mode, keys);
        return authenticator.Judge(packet);
    }

    public static Verdict Judge(this Authenticator authenticator, ReadOnlySpan<byte> packet, Ipv4Address? source = null) =>
        PacketHeader.TryRead(packet, out var header)
            ? authenticator.Verify(packet, header, source ?? Sender.Address, Now, out _)
            : Verdict.Malformed;
}
