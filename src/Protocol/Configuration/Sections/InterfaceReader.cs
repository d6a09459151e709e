using System.Text;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>A rule, and where it stands in the file.</summary>
internal sealed record DeclaredRule(InterfaceRule Rule, Field Field);

/// <summary>Reads one entry of <c>interfaces</c>.</summary>
internal static class InterfaceReader
{
    public const string DeviceRule = "A device's name has at most 15 bytes, and no space, `:` or bracket.";

    public static readonly string[] TimerKeys = ["hello-interval", "dead-interval", "retransmit-interval", "transmit-delay"];

    /// <summary>The keys that make sense for many interfaces at once, and so in <c>defaults</c>.</summary>
    public static readonly string[] Shareable =
    [
        "type", "passive", "unnumbered", "cost", "bandwidth", "priority", "broadcast", "poll-interval",
        "instance-id", "mtu-ignore", "ttl-security", "bfd", "loopback", "host-cost",
        .. TimerKeys,
    ];

    /// <summary>Linux's IFNAMSIZ, less the terminator.</summary>
    private const int MaxDeviceLength = 15;

    /// <summary>RFC 2328 B, MaxAge: an LSA that takes this long arrives dead.</summary>
    private const uint MaxTransmitDelay = 3600 - 1;

    private static readonly TimeSpan ShortestHello = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LongestFastHello = TimeSpan.FromMilliseconds(500);

    /// <summary>The keys that a protocol's own map may have too.</summary>
    private static readonly string[] Overridable = [.. Shareable, "address", "neighbors", "description", "ignore"];

    private static readonly (string, TypeChoice)[] TypeSynonyms =
    [
        ("p2p", TypeChoice.PointToPoint), ("ptp", TypeChoice.PointToPoint),
        ("p2mp", TypeChoice.PointToMultipoint), ("ptmp", TypeChoice.PointToMultipoint), ("nonbroadcast", TypeChoice.Nbma),
    ];

    /// <summary>The values of <c>type</c>.</summary>
    private enum TypeChoice
    {
        Broadcast = NetworkType.Broadcast,
        PointToPoint = NetworkType.PointToPoint,
        Nbma = NetworkType.Nbma,
        PointToMultipoint = NetworkType.PointToMultipoint,
        Auto,
    }

    /// <summary>Brackets and backslashes are refused: they promise a richer pattern, and would match nothing.</summary>
    public static bool IsDevice(string link) =>
        link is not ("" or "." or "..") && link.Length <= 64 && Encoding.UTF8.GetByteCount(link.Replace("*", "")) <= MaxDeviceLength
        && link.All(c => char.IsLetterOrDigit(c) || (c is > ' ' and <= '~' && !":/\\[]{},".Contains(c)));

    /// <summary>One rule for each of the entry's protocols.</summary>
    public static List<DeclaredRule> Read(string name, Field field, Inherited inherited, AuthenticationReader authentication)
    {
        // These would pass for a link named 30 on an edge named 10.0.1.0, and for a link named 10.0.1.1.
        const string NamesLinks = "entries name links, not addresses. "
            + "Write the name of the link that has it, as `ip address` shows it, or list its subnet under `networks`.";
        if (Prefix.TryParse(name, out _, out _))
        {
            field.Error($"this is a prefix, and {NamesLinks}");
            return [];
        }

        if (Ipv4Address.TryParse(name.AsSpan(name.IndexOf('/') + 1), out _))
            field.Warn($"this looks like an address, and {NamesLinks}");
        if (!InterfaceName.TryParse(name, out var pattern) || !IsDevice(pattern.Link))
        {
            field.Error($"this is no interface name. Write `eth0`, a pattern with `*` or `?`, or `EDGE/eth0`. {DeviceRule}");
            return [];
        }

        if (field.Section([.. Overridable, .. Inherited.Known]) is not { } section)
            return [];

        var here = inherited.At(section, pattern.ToString(), authentication, Overridable);
        var each = here.Each(section, Overridable).ToList();
        List<InterfaceRule> rules = [.. each.Select(one => ReadRule(pattern, one.Protocol, one.Section, here, authentication))];
        FamilyRules.CheckAllUsed(each);
        return rules.ConvertAll(rule => new DeclaredRule(rule, field));
    }

    private static InterfaceRule ReadRule(
        InterfaceName pattern, RoutingProtocol protocol, Section section, Inherited here, AuthenticationReader authentication)
    {
        var chosen = here.Authentication.GetValueOrDefault(protocol);
        var ignore = section["ignore"]?.Boolean() ?? false;
        var loopback = section["loopback"]?.Boolean();
        var passive = ignore || loopback == true ? true : section["passive"] is { } flag ? flag.Boolean() : false;
        if (chosen is null && passive == false)
        {
            section.Missing(
                ["authentication", "passive"],
                $"{(section.Owner.Label == NetworksReader.Label ? "a link in `networks`" : pattern)} has no `authentication`. "
                + $"Add it here, on the area or at the top; to run without, write `authentication: {{mode: none}}`.");
        }

        var settings = new InterfaceSettings
        {
            Description = section["description"]?.Description(),
            TypeFollowsDevice = section["type"]?.Is("auto") == true,
            Ignore = ignore,
            Loopback = loopback,
            HostCost = (ushort?)section["host-cost"]?.Number(0, ushort.MaxValue),
            Passive = passive == true,
            Authentication = passive == true || chosen is null ? AuthenticationSettings.None : chosen,
        };
        authentication.Use(settings.Authentication, protocol, section.Owner);
        var type = section["type"] is { } named && !settings.TypeFollowsDevice ? (NetworkType?)named.Choice(TypeSynonyms) : settings.Type;
        settings = WithTimers(WithLink(settings, section, type, protocol), section, protocol);
        settings = WithBandwidth(settings, section, here.ReferenceBandwidth);
        if (pattern.IsPattern && settings is { Address.Family: IpFamily.Ipv4, Unnumbered: false })
            section["address"]!.Error($"{pattern} can match several devices, and an address belongs to one. Name the device.");

        // An invalid type has been reported already. The settings that depend on the type cannot be checked then.
        return new(pattern, type is null ? settings : NeighborsReader.Read(settings, section, protocol)) { Protocol = protocol };
    }

    private static InterfaceSettings WithLink(InterfaceSettings defaults, Section section, NetworkType? type, RoutingProtocol protocol)
    {
        var unnumbered = section["unnumbered"]?.Boolean() ?? false;
        if (unnumbered && type is not (null or NetworkType.PointToPoint))
            section["unnumbered"]!.Error("only a point-to-point interface can be unnumbered. Add `type: point-to-point`.");

        return defaults with
        {
            Type = type ?? defaults.Type,
            HasDefaultType = section["type"] is null,
            Unnumbered = unnumbered,
            Address = FamilyRules.AddressFor(protocol, section["address"]),
            Instance = FamilyRules.InstanceFor(protocol, section["instance-id"]),
            MtuIgnore = section["mtu-ignore"]?.Boolean() ?? defaults.MtuIgnore,
            TtlSecurity = ReadTtlSecurity(section["ttl-security"]) ?? defaults.TtlSecurity,
            Bfd = section["bfd"] is { } bfd ? BfdReader.Read(bfd) : null,
            // RFC 2328 C.3: a link that carries transit traffic costs more than 0.
            Cost = (ushort?)section["cost"]?.Number(defaults.Passive ? 0u : 1u, ushort.MaxValue) ?? defaults.Cost,
            Priority = (byte?)section["priority"]?.Number(0, byte.MaxValue) ?? defaults.Priority,
        };
    }

    private static InterfaceSettings WithBandwidth(InterfaceSettings settings, Section section, ulong? reference)
    {
        var speed = section["bandwidth"]?.Bandwidth();
        if (speed is not null && reference is null)
            section["bandwidth"]!.Warn("`bandwidth` gives a cost only with `reference-bandwidth`. Add that at the top, or set `cost`.");
        if (section["cost"] is not null)
            return settings;

        settings = settings with { ReferenceBandwidth = reference };
        return speed is { } given ? settings.AtSpeed(given) with { ReferenceBandwidth = null } : settings;
    }

    private static TtlSecurity? ReadTtlSecurity(Field? field) => field?.Parse<TtlSecurity>(
        text => Literals.Boolean(text) switch
        {
            true => TtlSecurity.On,
            false => TtlSecurity.Off,
            null => field.Is("send-only") ? TtlSecurity.SendOnly : null,
        },
        "has an unknown value. Write `true`, `false` or `send-only`.");

    public static InterfaceSettings WithTimers(InterfaceSettings defaults, Section section, RoutingProtocol protocol)
    {
        var given = section["hello-interval"];
        var fast = given?.Node is ScalarNode scalar && Literals.Milliseconds(scalar.Text.Trim()) is > 0 and < 1000 and var milliseconds
            ? TimeSpan.FromMilliseconds(milliseconds)
            : (TimeSpan?)null;
        if (fast < ShortestHello || fast > LongestFastHello)
            given!.Reject("`hello-interval` is too short, or too close to a second. Write 50ms to 500ms, or whole seconds.");

        var hello = fast is not null ? 0 : given is not null ? (ushort?)given.Seconds(ushort.MaxValue) : defaults.HelloInterval;
        var dead = section["dead-interval"]?.Seconds(uint.MaxValue) ?? (fast is null ? 4u * hello : 1);
        if (dead <= hello)
        {
            section["dead-interval"]!.Reject(
                $"`dead-interval` is not longer than the `hello-interval` of {hello} s, so neighbors would time out. "
                + "Four times as long is usual.");
        }

        if (dead > ushort.MaxValue && protocol != RoutingProtocol.Ospfv2)
            (section["dead-interval"] ?? given)!.Reject("OSPFv3 has a `dead-interval` of 65535 s at most. Make it shorter.");

        return defaults with
        {
            HelloInterval = hello ?? defaults.HelloInterval,
            FastHello = fast,
            DeadInterval = dead ?? defaults.DeadInterval,
            RetransmitInterval = (ushort?)section["retransmit-interval"]?.Seconds(ushort.MaxValue) ?? defaults.RetransmitInterval,
            TransmitDelay = (ushort?)section["transmit-delay"]?.Seconds(MaxTransmitDelay) ?? defaults.TransmitDelay,
        };
    }
}
