using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Google.Protobuf;
using Pawl.Protocol.Packets;

namespace Pawl.Transport.Wire;

/// <summary>
/// Turns fields from the wire into values, and throws <see cref="InvalidDataException"/> for a field that violates the protocol.
/// </summary>
public static class Checked
{
    private const int MaxText = 2000;

    public static void Require([DoesNotReturnIf(false)] bool condition, string otherwise)
    {
        if (!condition)
            throw new InvalidDataException(otherwise);
    }

    /// <summary>A peer's words, made fit for a log or a terminal.</summary>
    public static string Text(string text) => string.Concat(text.EnumerateRunes().Take(MaxText)
        .Select(rune => System.Text.Rune.IsControl(rune) ? " " : rune.ToString()));

    public static Guid Instance(ByteString bytes)
    {
        Require(bytes.Length == 16, "an instance that is not 16 bytes long");
        return new(bytes.Span);
    }

    /// <summary>A traceparent, or null if it is malformed. Routing does not depend on a trace, so that is no error.</summary>
    internal static string? Trace(string text) => text.Length == 55 && ActivityContext.TryParse(text, null, out _) ? text : null;

    internal static T Present<T>(T? part)
        where T : class => part ?? throw new InvalidDataException($"a message without its {typeof(T).Name}");

    internal static int Count(int value) => (int)Count((long)value);

    internal static long Count(long value) => value >= 0 ? value : throw new InvalidDataException("a negative count");

    internal static byte Byte(uint value) => value <= byte.MaxValue ? (byte)value : throw new InvalidDataException("a byte above 255");

    /// <summary>Allows longer names than Linux's 15 bytes, which in-memory links may have.</summary>
    internal static string LinkName(string name) =>
        name.Length is > 0 and <= 255 && !name.Contains('/') ? name : throw new InvalidDataException("an impossible link name");

    internal static Prefix Prefix(IpAddress address, uint length) =>
        length <= address.Width ? new(address, (int)length) : throw new InvalidDataException($"a prefix longer than {address.Width} bits");

    internal static RoutingProtocol Protocol(uint number) => Enum.IsDefined((RoutingProtocol)Byte(number))
        ? (RoutingProtocol)number
        : throw new InvalidDataException($"the unknown protocol {number}");

    internal static IpFamily Family(uint number) =>
        Enum.IsDefined((IpFamily)Byte(number)) ? (IpFamily)number : throw new InvalidDataException($"the unknown family {number}");

    internal static AuthenticationMode Mode(uint auType) =>
        auType <= byte.MaxValue && Enum.IsDefined((AuthenticationMode)auType)
            ? (AuthenticationMode)auType
            : throw new InvalidDataException($"the unknown AuType {auType}");
}
