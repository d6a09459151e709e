namespace Pawl.Import.Commands;

/// <summary>What IOS's name for an interface tells.</summary>
internal static class CiscoInterface
{
    /// <summary>An abbreviation means the first kind that begins with it. The bandwidth is IOS's default, or null if that varies.</summary>
    private static readonly (string Kind, string Short, long? Kilobits)[] Kinds =
    [
        ("Ethernet", "e", 10_000), ("FastEthernet", "fa", 100_000), ("GigabitEthernet", "gi", 1_000_000), ("Tunnel", "tu", 100),
        ("TenGigabitEthernet", "te", 10_000_000), ("TwoGigabitEthernet", "tw", 2_500_000), ("TwentyFiveGigE", "twe", 25_000_000),
        ("FortyGigabitEthernet", "fo", 40_000_000), ("HundredGigE", "hu", 100_000_000), ("Loopback", "lo", 8_000_000),
        ("Serial", "se", 1544), ("Vlan", "vl", 1_000_000), ("Port-channel", "po", null), ("POS", "pos", 155_000), ("Dialer", "di", 56),
        ("Multilink", "mu", null), ("Null", "null", null),
    ];

    /// <summary>The kind and the number may be one word or two.</summary>
    public static string Read(Words words)
    {
        var name = words.Name();
        if (!name.Any(char.IsAsciiDigit) && words.Peek is [>= '0' and <= '9', ..])
            name += words.Name();
        return name.Length <= 64 && Split(name) is ([_, ..], [_, ..] number)
            && number.All(c => char.IsAsciiDigit(c) || c is '/' or '.' or ':')
            ? Canonical(name)
            : throw new UnreadableException("this does not name one interface");
    }

    /// <summary><c>GigabitEthernet0/1</c> for <c>gi0/1</c>.</summary>
    public static string Canonical(string name) => KindOf(name).Kind + Split(name).Number.Trim();

    /// <summary>A name that Linux allows, such as <c>gi0-1</c>.</summary>
    public static string ShortName(string name) =>
        string.Concat((KindOf(name).Short + Split(name).Number).TakeLast(15).Select(c => c is '/' or ':' ? '-' : c));

    public static long? Kilobits(string name) => KindOf(name).Kilobits;

    public static bool IsLoopback(string name) => KindOf(name).Kind == "Loopback";

    public static bool IsPointToPoint(string name) => KindOf(name).Kind is "Serial" or "Tunnel" or "POS" or "Dialer" or "Multilink";

    private static (string Kind, string Number) Split(string name)
    {
        var length = name.TakeWhile(c => char.IsAsciiLetter(c) || c == '-').Count();
        return (name[..length], name[length..]);
    }

    private static (string Kind, string Short, long? Kilobits) KindOf(string name)
    {
        var kind = Split(name).Kind;
        return Kinds.FirstOrDefault(
            it => kind != "" && it.Kind.StartsWith(kind, StringComparison.OrdinalIgnoreCase), (kind, kind.ToLowerInvariant(), null));
    }
}
