using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routers;

/// <summary>The links that a configuration names on one edge, and that the edge does not have.</summary>
/// <param name="LeavesNone">No link is left there to speak OSPF on.</param>
public sealed record MissingLinks(string Message, bool LeavesNone)
{
    /// <summary>Null if none is missing. A pattern may well match nothing for a time, so it counts only if no link is left.</summary>
    public static MissingLinks? On(EdgeName edge, ValueList<Link> links, RouterConfiguration configuration)
    {
        var rules = configuration.Areas.SelectMany(area => area.Interfaces).Where(rule => rule.Pattern.Edge == edge).ToList();
        var speakers = rules.FindAll(rule => !rule.Settings.Passive);
        var leavesNone = speakers.Count > 0 && !speakers.Exists(HasLink);
        var names = rules.Where(rule => !rule.Pattern.IsPattern && !rule.Settings.Ignore).Select(rule => rule.Pattern)
            .Concat(configuration.Externals.Static.Select(route => route.Device).OfType<InterfaceName>().Where(name => name.Edge == edge));
        List<string> missing =
        [
            .. leavesNone ? speakers.SelectMany(Describe).Distinct() : [],
            .. names.Select(name => name.Link).Except(links.Select(link => link.Name)).Select(link => $"`{link}`"),
        ];
        if (missing.Count == 0)
            return null;

        var host = edge.AsSubject();

        // Links for containers have no address. They come and go, and the message must not change with them.
        var likely = links
            .Where(link => !link.IsLoopback && link.Addresses.Concat(link.Ipv6Addresses).Any(own => !own.Local.IsIpv6LinkLocal))
            .Select(link => link.Name).ToList();
        var has = likely.Count > 0 ? $" It has addresses on {Names.List(likely)}." : "";
        return new($"{host} has no link {Names.List(missing)}.{has} Correct the name, or create the link.", leavesNone);

        bool HasLink(InterfaceRule rule) => links.Any(link => rule.AppliesTo(edge, link));

        static IEnumerable<string> Describe(InterfaceRule rule) =>
            rule.Networks.Count > 0 ? rule.Networks.Select(network => $"in `{network}`")
            : rule.Pattern.IsPattern ? [$"`{rule.Pattern.Link}`"]
            : [];
    }
}
