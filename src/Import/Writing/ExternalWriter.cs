using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Writing;

/// <summary>Writes <c>static-routes</c>, <c>redistribute</c> and <c>default-route</c>.</summary>
internal sealed class ExternalWriter(List<StaticRoute> statics, List<Instance> instances, FilterWriter filters, bool isShort)
{
    private readonly List<StaticRoute> _routes = [.. statics.Kept().Where(route => route.IsInstalled || route.Advertised is not null)];

    public void WriteTo(Map root)
    {
        var routes = Joined();
        var common = routes.Select(route => route.Advertised).OfType<Export>().CountBy(export => export)
            .Where(it => isShort && it.Value > 1).OrderByDescending(it => it.Value).Select(it => it.Key)
            .FirstOrDefault(Export.PawlsDefault);
        root.SetAny("static-routes", new Sequence(routes.Select(route => Static(route, common))));

        var sources = new Map { IsBlock = true }.SetAny("static", common.WriteTo(new(), Export.PawlsDefault));
        if (filters.Redistributing(instance => instance.Connected, "redistribute.connected") is { } connected)
            sources.Set("connected", connected.Set("ospf-links", Where(it => it.Connected is not null, it => it.RedistributesOspfLinks)));
        if (filters.Redistributing(instance => instance.Kernel, "redistribute.kernel") is { } kernel)
            sources.Set("kernel", kernel.Set("forwarding-address", Forwarding(it => it.Kernel)));
        sources.SetAny("summaries", RouterWriter.Listed(instances.SelectMany(instance => instance.Summaries)));
        root.SetAny("redistribute", sources);
        root.Set("default-route", DefaultRoute());
    }

    /// <summary>True for all the instances that are concerned, null for none, and else the protocols.</summary>
    private object? Where(Predicate<Instance> isConcerned, Predicate<Instance> holds)
    {
        var concerned = instances.FindAll(isConcerned);
        var holding = concerned.FindAll(holds);
        return holding.Count == 0 ? null : holding.Count == concerned.Count ? true : RouterWriter.ProtocolsOf(holding);
    }

    private object? Forwarding(Func<Instance, Part?> sourceOf) => Where(it => sourceOf(it) is not null, it => it.SetsForwardingAddresses);

    private Map? DefaultRoute()
    {
        var originating = instances.FindAll(instance => instance.DefaultRoute is { IsDropped: false });
        if (originating is not [var first, ..])
            return null;

        var map = new Map().For(first.DefaultRoute!);
        foreach (var (key, value) in first.DefaultRoute!.Entries)
            map.Set(key, value);
        foreach (var other in originating)
        {
            if ($"{other.DefaultRoute}" == $"{first.DefaultRoute}")
                map.From(other.DefaultRoute!.Origins);
            else
                SharedSettings.Overrule(other.DefaultRoute!.Origins, other, first, "default-route");
        }

        return map.Set("forwarding-address", Forwarding(it => it.DefaultRoute))
            .Set("protocols", originating.Count < instances.Count ? RouterWriter.ProtocolsOf(originating) : null);
    }

    /// <summary>Routes of one prefix and distance are one route with several gateways.</summary>
    private List<StaticRoute> Joined()
    {
        List<StaticRoute> joined = [];
        foreach (var alike in _routes.GroupBy(route => (route.Prefix, route.Distance)))
        {
            var first = alike.First();
            if (!instances.Exists(instance => instance.Protocol.Family == first.Prefix.Family))
            {
                foreach (var origin in alike.SelectMany(route => route.Origins))
                    origin.Differs($"Pawl runs no protocol for {first.Prefix.Family.Name()} here, so it does not install this route.");
                continue;
            }

            joined.Add(first);
            if (instances.Exists(it => it.Protocol.Family == first.Prefix.Family && first.ExportIn(it.Protocol) != first.Advertised))
                first.Origins[0].Differs("ospfv2 and ospfv3-ipv4 do not advertise this route alike. In Pawl both advertise it.");
            foreach (var other in alike.Skip(1))
            {
                other.IsDropped = true;
                if (other.Advertised != first.Advertised)
                    other.Origins[0].Differs("Pawl advertises a prefix in one way, which is that of its first route.");
                if (other.Device == first.Device && other.Gateways.Count > 0 == first.Gateways.Count > 0)
                    first.From(other.Origins).Gateways.AddRange(other.Gateways);
                else
                    other.Origins.ForEach(it => it.Differs("a static route in Pawl has one device. Only the first such route is kept."));
            }
        }

        return joined;
    }

    private Map Static(StaticRoute route, Export common)
    {
        var map = new Map().For(route).Set("prefix", route.Prefix);
        if (route.IsInstalled)
        {
            map.Set("via", route.Gateways.Count > 0 ? Sequence.OneOrMore([.. route.Gateways.Distinct()]) : null)
                .Set("device", route.Device)
                .Set("blackhole", route.Discards ? true : null)
                .Set("distance", route.Distance == 1 ? null : route.Distance);
        }

        var hidesGateway = route.Gateways is [{ IsIpv6LinkLocal: false }]
            && !instances.Exists(it => it.Protocol.Family == route.Prefix.Family && it.SetsForwardingAddresses);
        if (route.Advertised is { } export)
            export.WriteTo(map, common).Set("forwarding-address", hidesGateway ? false : null);
        else
            map.Set("advertise", false);
        return map.Set("description", route.Description);
    }
}
