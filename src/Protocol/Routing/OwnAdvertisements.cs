using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Routing;

/// <summary>For <c>pawl show route</c>: each way in which this router itself advertises a prefix.</summary>
internal static class OwnAdvertisements
{
    public static IEnumerable<Advertisement> Of(RoutingTable table, InternalRoutes inside, Prefix prefix)
    {
        var local = inside.LocalTopology;
        foreach (var area in inside.Areas.Values.Select(area => area.Root).OrderBy(area => area.Area.Value))
        {
            foreach (var stub in area.Stubs.Where(stub => stub.Prefix == prefix).Take(1))
                yield return new(area.Area, $"This router advertises it in area {area.Area}, as a network of its own.");
            if (!local.IsBorder)
                continue;

            var settings = area.Settings;
            if (prefix.Length == 0 && settings.Type != AreaType.Normal)
            {
                if (settings.DefaultRouteType() != DefaultType.None)
                    yield return new(area.Area, $"This router advertises it into area {area.Area}, as that area's default route.");
            }
            else if (Summaries.Judge(inside, settings, prefix).Min(summary => summary.Cost) is { } cost)
            {
                yield return new(
                    area.Area, $"This router advertises it into area {area.Area}, as a summary with cost {local.Advertised(cost)}.");
            }
        }

        if (table.IsOriginated(prefix))
            yield return new(null, "This router advertises it as an external route.");
    }
}
