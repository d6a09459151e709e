using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Bird;

/// <summary>Reads <c>protocol ospf</c> and its areas, with BIRD's defaults.</summary>
internal sealed class OspfReader(Instance instance, Symbols symbols, BfdReader bfd, ImportOptions options)
{
    private const uint DefaultPaths = 16;
    private const uint DefaultStubCost = 1000;
    private const uint LargestMetric = 0xFFFFFE;

    private readonly Map _settings = instance.Settings;
    private readonly LinkReader _links = new(instance, symbols, bfd, options);
    private bool _mergesExternals;

    /// <summary>It uses equal paths, but not to equal externals from several routers.</summary>
    public bool ChoosesOneExternal => !_mergesExternals && _settings.Text("max-paths") != "1";

    public void Read(ProtocolBlock protocol)
    {
        _settings.Set("description", protocol.Description?.Value, protocol.Description?.From);
        var areas = protocol.Options.FindAll(item => item.Begins("area"));
        OptionReader.Each(protocol.Options.Where(item => !item.Begins("area")), symbols, ReadOption);
        OptionReader.Each(areas, symbols, option => ReadArea(option, isBorder: areas.Count > 1));
        _links.Finish();
        _settings.Default("max-paths", DefaultPaths);
        foreach (var limit in protocol.Channels[0].Limits)
            limit.Differs("Pawl has no limit on a number of routes. `database` limits the number of LSAs.");
    }

    private void ReadOption(OptionReader option)
    {
        var line = option.Line;
        if (option.Take("router id"))
            _settings.Set("router-id", new RouterId(option.Last(option.Id())), line);
        else if (option.Take("rfc1583compat"))
            _settings.Set("rfc1583-compatibility", option.Last(option.Switch()) && instance.Protocol == RoutingProtocol.Ospfv2, line);
        else if (option.Take("stub router"))
            StubRouter(option.Last(option.Switch()), line);
        else if (option.Take("ecmp"))
            _settings.Set("max-paths", option.Last(Paths(option)), line);
        else if (option.Take("merge external"))
            MergeExternals(option.Last(option.Switch()), line);
        else if (option.Take("instance id"))
            _links.InstanceId = new(option.Last(option.Number(0, 255)), line);
        else if (option.Take("graceful restart time"))
            _settings.Set("graceful-restart.period", option.Last(option.Number(1, 1800)), line);
        else if (option.Take("graceful restart"))
            GracefulRestart(option.Take("aware") ? null : option.Last(option.Switch()), line);
        else if (option.Take("tick"))
            line.Idle("BIRD calculates routes at each tick. Pawl does so after each change; see `timers.spf`.");
        else if (option.Take("rfc5838"))
            line.Idle("Pawl takes the family from the channel, and keeps the instance IDs of RFC 5838.");
        else if (option.Take("vpn pe") && option.Switch())
            line.Differs("Pawl neither sets nor checks the DN bit.");
    }

    private static uint Paths(OptionReader option)
    {
        var isOn = option.TextAt(0) == "limit" || option.Switch();
        var limit = option.Take("limit") ? option.Number() : DefaultPaths;
        return isOn ? Math.Clamp(limit, 1, 64) : 1;
    }

    private void StubRouter(bool isOn, Statement line)
    {
        instance.From(line);
        if (!isOn)
            return;
        _settings.Set("stub-router.always", true, line);
        line.Note(
            "as a stub router, Pawl also raises the metrics of its summaries and externals, and still carries what has no other way.");
    }

    private void MergeExternals(bool isOn, Statement line)
    {
        _mergesExternals = isOn;
        instance.From(line);
    }

    /// <param name="isOn">Null for a router that only helps.</param>
    private void GracefulRestart(bool? isOn, Statement line)
    {
        instance.From(line);
        _settings.Set("graceful-restart.helper", isOn == false ? false : null, line);
        if (isOn == true)
            line.Note("Pawl restarts gracefully on SIGTERM only with `graceful-restart: {on-stop: true}`, which also holds at a shutdown.");
    }

    private void ReadArea(OptionReader heading, bool isBorder)
    {
        heading.Expect("area");
        var area = instance.Area(new(heading.Last(heading.Id()))).From(heading.Line);
        area.Mentions.AddRange(heading.Item.WithAllInside.Select(item => item.Statement));

        // These mean something only together, so they are gathered under BIRD's own names first.
        var own = new Map();
        OptionReader.Each(heading.Item.Block, symbols, option => ReadOfArea(option, area, own));
        area.From(own.Children.SelectMany(node => node.Origins));
        if (own.Text("type") is not { } type || type == "normal")
            return;

        var settings = area.Settings.Set("type", type, own["type"]!.Origins);
        if (!isBorder)
            return;

        var hasSummaries = own.Text("summary") == "true";
        settings.Set("summaries", hasSummaries, own["summary"]?.Origins ?? []);
        if (type == "nssa")
        {
            var kind = own.Text("default nssa") == "true" ? $"nssa-{own.Text("default type") ?? "1"}" : "none";
            settings.Set("default-type", hasSummaries ? kind : null, own["default nssa"]?.Origins ?? [])
                .Set("translator", own.Text("translator") == "true" ? "always" : null, own["translator"]?.Origins ?? [])
                .Set("translator-stability", own.Text("translator stability"), own["translator stability"]?.Origins ?? [])
                .Set("own-externals", false);
        }

        if (settings.Text("default-type") != "none")
            settings.Set("default-cost", own.Number("default cost") ?? DefaultStubCost, own["default cost"]?.Origins ?? []);
    }

    private void ReadOfArea(OptionReader option, Area area, Map own)
    {
        var line = option.Line;
        if (option.Take("interface"))
            _links.ReadInterface(option, area);
        else if (option.Take("virtual link"))
            _links.ReadVirtualLink(option, area);
        else if (option.TakeAny("stub cost", "default cost"))
            own.Set("default type", 1).Set("default cost", option.Last(option.Number(0, LargestMetric)), line);
        else if (option.Take("default cost2"))
            own.Set("default type", 2).Set("default cost", option.Last(option.Number(0, LargestMetric)), line);
        else if (option.Take("stub"))
            own.Set("type", option.Last(option.Switch()) ? "stub" : "normal", line);
        else if (option.Take("nssa"))
            own.Set("type", option.Last("nssa"), line);
        else if (option.Take("translator stability"))
            own.Set("translator stability", option.Last(option.Number()), line);
        else if (Array.Find(["summary", "default nssa", "translator"], option.Take) is { } key)
            own.Set(key, option.Last(option.Switch()), line);
        else if (option.Take("networks"))
            ReadRanges(option, area, area.Ranges);
        else if (option.Take("external"))
            ReadRanges(option, area, area.ExternalRanges);
        else if (option.Take("stubnet"))
            ReadStubNetwork(option, area);
    }

    private void ReadRanges(OptionReader heading, Area area, List<Map> ranges)
    {
        area.From(heading.Line);
        if (ranges == area.Ranges)
            heading.Line.Note("unlike BIRD, Pawl installs a route that drops what lies in a range and in none of its networks.");
        OptionReader.Each(heading.Item.Block, symbols, option => ranges.Add(option.Last(new Map().From(option.Line)
            .Set("prefix", option.Network())
            .Set("advertise", option.Take("hidden") ? false : null)
            .Set("tag", option.Take("tag") ? option.Number() : null))));
    }

    private void ReadStubNetwork(OptionReader heading, Area area)
    {
        var network = new Map().From(heading.Line).Set("prefix", heading.Last(heading.Network()));
        var isHidden = false;
        OptionReader.Each(heading.Item.Block, symbols, option =>
        {
            if (option.Take("cost"))
                network.Set("cost", option.Last(option.Number(0, 65535)));
            else if (option.Take("hidden"))
                isHidden = option.Last(option.Switch());
            else if (!option.Take("summary"))
                return;
            else if (option.Last(option.Switch()))
                option.Line.Differs("Pawl goes on advertising the links' own subnets inside this network.");
            network.From(option.Line);
        });
        if (isHidden)
            network.Origins.ForEach(line => line.Differs("Pawl cannot hide the subnet of a link that runs OSPF. It is advertised."));
        else
            area.StubNetworks.Add(network);
    }
}
