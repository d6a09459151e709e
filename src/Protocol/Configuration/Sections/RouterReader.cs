using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads a router: the whole of a router file, or an entry of a lab's <c>routers</c>.</summary>
/// <param name="sharedChains">What the router inherits, unless it has a chain of the same name.</param>
/// <param name="shared">A lab's top level, whose protocols and authentication the router has unless it has its own.</param>
internal sealed class RouterReader(
    SecretReader secrets, DateTimeOffset now, IReadOnlyList<DeclaredChain> sharedChains, Section? shared)
{
    public static readonly string[] Known =
    [
        "router-id", "key-chains", .. Inherited.Known, "areas", "kernel", "edges", "rfc1583-compatibility", "stub-router",
        "graceful-restart", "advertise-name", "database", .. ExternalReader.Known,
        "description", "defaults", "interfaces", "reference-bandwidth", "filters", "max-paths", "timers", "history",
    ];

    /// <summary>The kernel keeps the host's own addresses in RT_TABLE_LOCAL.</summary>
    private const uint LocalTable = 255;

    /// <summary>The protocol numbers up to RTPROT_STATIC are the kernel's and the administrator's.</summary>
    private const uint FirstDaemonProtocol = 5;

    private const uint Day = 86_400;
    private const uint MaxLsasLimit = 100_000_000;
    private const uint MaxMebibytesLimit = 16_384;

    /// <summary>Null if it has no router ID. Otherwise it is complete only if nothing was reported.</summary>
    public RouterConfiguration? Read(Section section, string? name)
    {
        var id = section.Require("router-id", "10.255.0.1")?.Parse<RouterId>(
            text => RouterId.TryParse(text, out var parsed) && parsed.Value != 0 ? parsed : null,
            "is not valid. Write four octets with no leading zeros, as in `10.255.0.1`, and not 0.0.0.0.");

        var own = KeyChainReader.Read(section["key-chains"], secrets);
        var authentication = new AuthenticationReader([.. sharedChains.ExceptBy(own.Select(c => c.Name), c => c.Name), .. own], secrets);
        var inherited = (Inherited.Nothing with { ReferenceBandwidth = section["reference-bandwidth"]?.Bandwidth() })
            .At(shared?.OverriddenBy(section) ?? section, "the router", authentication)
            .WithDefaults(section["defaults"], "the router", authentication);
        var filters = new FilterReader(section["filters"]);
        var areas = new AreaReader(id, authentication, inherited, filters).Read(section);
        var timers = section["timers"]?.Section("spf", "lsa");
        var kernel = section["kernel"]?.Section("table", "metric", "protocol", "source-address", "filter");
        var stub = section["stub-router"]?.Section("on-start", "always");
        foreach (var chain in own)
            KeyChainRules.Check(chain, now);

        var sources = kernel?["source-address"]?.OneForEachFamily(ReadSourceAddress).ToLookup(it => it.Family, IpAddress? (it) => it);
        var router = new RouterConfiguration(id ?? default, name ?? $"{id}", authentication.Chains, areas)
        {
            Description = section["description"]?.Description(),
            Kernel = ReadKernel(kernel) with { SourceAddress = sources?[IpFamily.Ipv4].FirstOrDefault() },
            Ipv6SourceAddress = sources?[IpFamily.Ipv6].FirstOrDefault(),
            InstallFilter = filters.Read(kernel?["filter"], FilterUse.Installation),
            MaxPaths = (int?)section["max-paths"]?.Number(1, Paths.MaxNextHops),
            SpfTimers = TimersReader.ReadSpf(timers?["spf"]),
            LsaTimers = TimersReader.ReadLsa(timers?["lsa"]),
            Fabric = EdgeReader.Read(section, areas),
            Externals = ExternalReader.Read(section, areas, filters),
            StubRouter = new(stub?["on-start"]?.Seconds(Day) ?? 0, stub?["always"]?.Boolean() ?? false),
            GracefulRestart = ReadRestart(section["graceful-restart"]?.Section("helper", "on-stop", "after-crash", "period")),
            Database = ReadLimits(section["database"]?.Section("max-lsas", "max-externals", "max-mebibytes", "exit-overflow")),
            History = ReadHistory(section["history"]?.Section("max-mebibytes", "max-age")),
            AdvertiseName = section["advertise-name"]?.Boolean() ?? name is not null,
            Rfc1583Compatibility = section["rfc1583-compatibility"]?.Boolean() ?? false,
        };
        if (router.Kernel.Metric == uint.MaxValue && router.Protocols().Contains(RoutingProtocol.Ospfv3Ipv4))
            kernel!["metric"]!.Reject("ospfv3-ipv4 takes the metric above this one, and there is none. Lower it.");
        return id is null ? null : router;
    }

    private static GracefulRestartSettings ReadRestart(Section? section)
    {
        var defaults = new GracefulRestartSettings();
        var onStop = section?["on-stop"]?.Boolean() ?? defaults.OnStop;
        return new(
            section?["helper"]?.Boolean() ?? defaults.Helper,
            onStop,
            section?["period"]?.Seconds(GracefulRestartSettings.LongestPeriod) ?? defaults.Period)
        {
            AfterCrash = section?["after-crash"]?.Boolean() ?? onStop,
        };
    }

    private static DatabaseLimits ReadLimits(Section? section)
    {
        var defaults = new DatabaseLimits();
        return new(
            section?["max-lsas"]?.Number(1, MaxLsasLimit) ?? defaults.MaxLsas,
            section?["max-externals"]?.Number(1, MaxLsasLimit) ?? defaults.MaxExternals,
            section?["max-mebibytes"]?.Number(1, MaxMebibytesLimit) ?? defaults.MaxMebibytes,
            section?["exit-overflow"]?.Seconds(Day) ?? defaults.ExitOverflow);
    }

    private static HistorySettings? ReadHistory(Section? section) => section is null ? null : new(
        section["max-mebibytes"]?.Number(0, HistorySettings.MostMebibytes) ?? HistorySettings.Default.MaxMebibytes,
        section["max-age"]?.Seconds(HistorySettings.LongestAge, min: HistorySettings.ShortestAge) ?? HistorySettings.Default.MaxAge);

    private static KernelSettings ReadKernel(Section? section)
    {
        var defaults = new KernelSettings();
        var table = section?["table"] is { } field && !field.Is("main") ? field.Number(1, uint.MaxValue) : null;
        if (table == LocalTable)
            section!["table"]!.Reject($"table {LocalTable} is the kernel's table of local addresses. Use another, or `main`.");
        return new(table ?? defaults.Table, section?["metric"]?.Number(1, uint.MaxValue) ?? defaults.Metric)
        {
            Protocol = (byte?)section?["protocol"]?.Number(FirstDaemonProtocol, byte.MaxValue) ?? defaults.Protocol,
        };
    }

    private static IpAddress? ReadSourceAddress(Field field)
    {
        var address = field.HostAddress();
        if (address is { IsIpv6LinkLocal: true })
            field.Reject("a link-local address cannot be the source for what lies beyond its link. Write a global or a unique local one.");
        return address;
    }
}
