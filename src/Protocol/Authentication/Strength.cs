using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Authentication;

/// <summary>
/// How a packet is authenticated, weakest first: its mode, and under <c>cryptographic</c> the kind of its digest. Checkpoints hold the
/// numbers.
/// </summary>
public enum Strength
{
    None,
    Simple,
    Md5,
    Hmac,
    Extended,
}

public static class Strengths
{
    public static Strength Of(AuthenticationMode mode, bool isMd5) => mode switch
    {
        AuthenticationMode.None => Strength.None,
        AuthenticationMode.Simple => Strength.Simple,
        AuthenticationMode.Cryptographic => isMd5 ? Strength.Md5 : Strength.Hmac,
        _ => Strength.Extended,
    };

    extension(Strength strength)
    {
        public AuthenticationMode Mode => strength switch
        {
            Strength.None => AuthenticationMode.None,
            Strength.Simple => AuthenticationMode.Simple,
            Strength.Extended => AuthenticationMode.Extended,
            _ => AuthenticationMode.Cryptographic,
        };

        public bool IsNumbered => strength >= Strength.Md5;

        /// <summary>What messages call it.</summary>
        public string Text => strength switch
        {
            Strength.Md5 => "`cryptographic` with MD5",
            Strength.Hmac => "`cryptographic` with an HMAC",
            _ => $"`{strength.Mode.Name()}`",
        };
    }
}
