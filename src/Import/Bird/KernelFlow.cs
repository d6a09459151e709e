using Pawl.Import.Model;
using Pawl.Import.Policies;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>Follows routes from OSPF, through its import filter and the kernel protocol's export filter, into the kernel.</summary>
internal sealed class KernelFlow(Instance instance, ProtocolBlock ospf, List<ProtocolBlock> kernels, Symbols symbols)
{
    public static readonly (string Source, string RouteType)[] Sources =
        [("RTS_OSPF", "intra-area"), ("RTS_OSPF_IA", "inter-area"), ("RTS_OSPF_EXT1", "external-1"), ("RTS_OSPF_EXT2", "external-2")];

    private const uint DefaultMetric = 32;

    private readonly Effort _effort = symbols.Effort;
    private readonly Channel _channel = ospf.Channels[0];

    public ProtocolBlock? Protocol { get; } = kernels.FirstOrDefault();

    public bool Learns { get; private set; }

    public void Read()
    {
        foreach (var further in kernels.Skip(1))
            further.Header.Differs("Pawl installs its routes in one kernel table, and takes that of the first kernel protocol.");
        if (Protocol?.ChannelBeside(_channel) is not { } toKernel)
        {
            instance.Install = new Policy<bool>(_effort.Always(false)).From(ospf.Header);
            ospf.Header.Note("no kernel protocol has this table, so BIRD installs none of OSPF's routes. Neither will Pawl.");
            return;
        }

        OptionReader.Each(Protocol.Options, symbols, ReadOption);
        instance.From([Protocol.Header, .. toKernel.Lines]).Settings.Default("kernel.metric", DefaultMetric);
        if (instance.Protocol == RoutingProtocol.Ospfv3Ipv4)
            ospf.Header.Note("Pawl installs the routes of ospfv3-ipv4 at one more than `kernel.metric`.");
        try
        {
            Install(toKernel);
        }
        catch (UnreadableException unreadable)
        {
            // A router that installed nothing would be cut off.
            unreadable.Blame(toKernel.Export?.Statement ?? Protocol.Header, "Every route of OSPF is installed.");
        }
    }

    /// <summary>Whether a static route reaches the kernel.</summary>
    public bool Installs(Channel source, RouteFacts facts, RouteState state, Statement line)
    {
        try
        {
            return Protocol?.ChannelBeside(_channel)!.Exporting(facts, source.Importing(facts, state)).Only.Flow == Flow.Accepted;
        }
        catch (UnreadableException unreadable)
        {
            unreadable.Blame(line, "The route is not installed.");
            return false;
        }
    }

    private void ReadOption(OptionReader option)
    {
        var line = option.Line;
        if (option.Take("kernel table"))
        {
            instance.Settings.Set("kernel.table", option.Last(option.Number(1)), line);
        }
        else if (option.Take("metric"))
        {
            var metric = option.Last(option.Number());
            instance.Settings.Set("kernel.metric", Math.Max(metric, 1), line);
            if (metric == 0)
                line.Differs("Pawl's routes have a metric of 1 or more. It is 1.");
        }
        else if (option.Take("learn"))
        {
            var isAll = option.Take("all");
            Learns = isAll || option.Switch();
            instance.From(line);
            if (isAll)
                line.Note("`redistribute.kernel` skips the kernel's own routes to its links. For those, add `redistribute.connected`.");
        }
        else if (option.Take("persist") && option.Switch())
        {
            line.Note("Pawl removes its routes on SIGTERM, and leaves them on SIGUSR2 or a crash.");
            instance.From(line);
        }
    }

    private void Install(Channel toKernel)
    {
        var known = Match.Of(PrefixRange.All(_channel.Family));
        var ends = Sources.Select(it => new RouteFacts(known, it.Source, ospf.Name, "RTD_UNICAST"))
            .Select(facts => toKernel.Exporting(facts, _channel.Importing(facts, new()))).ToList();
        var passes = ends.ConvertAll(end => end.Select(state => state.Flow == Flow.Accepted));

        // The types that most others agree with need no rules of their own.
        var usual = passes.MaxBy(one => passes.Count(one.SaysTheSameAs))!;
        var decision = usual;
        foreach (var ((_, type), own) in Sources.Zip(passes).Where(it => !it.Second.SaysTheSameAs(usual)).Reverse())
        {
            var rest = decision;
            decision = _effort.Test(known, new Match { RouteType = type }).Then(so => so ? own : rest);
        }

        var line = toKernel.Export?.Statement ?? Protocol!.Header;
        instance.Install = new Policy<bool>(decision).From(line);
        if (decision.Values.All(passed => !passed))
            line.Note("none of OSPF's routes passes these filters, so BIRD installs none. Neither will Pawl.");

        var accepted = ends.SelectMany(end => end.Values).Where(state => state.Flow == Flow.Accepted).ToList();
        var settings = accepted.Select(state => (state.SourceAddress, state.KernelMetric)).Distinct().ToList();
        if (settings is [var (source, metric)])
        {
            instance.SourceAddress = source is { } address && address.Family == _channel.Family ? new(address, line) : null;
            instance.Settings.Set("kernel.metric", metric, line);
        }
        else if (settings.Count > 1)
        {
            line.Differs("Pawl has one source address and one kernel metric for all routes, and these filters set several. None is set.");
        }
    }
}
