using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary><c>ip route</c> and <c>ipv6 route</c>.</summary>
internal static class StaticCommands
{
    private const uint NeverInstalled = 255;

    /// <summary>After a gateway, these are not the names of links.</summary>
    private static readonly string[] Options = ["tag", "name", "label", "track", "permanent", "vrf", "nexthop-vrf", "color", "bfd"];

    public static bool Read(Device device, Words words)
    {
        if (!words.TakeAny("ip route", "ipv6 route"))
            return false;

        var line = words.Statement;
        var isElsewhere = device.IsCisco ? words.TakeAny("vrf", "static", "profile") : words.Mentions("vrf", "table");
        if (isElsewhere && (device.IsCisco || !words.Mentions("default")))
        {
            line.Leave();
            return true;
        }

        var route = new StaticRoute(words.Network()).From(line);
        ReadNextHop(device, words, route);
        ReadOptions(words, route);
        if (route.Distance == NeverInstalled)
            line.Idle("a route of distance 255 is never used.");
        else
            device.Router.Statics.Add(route);
        return true;
    }

    /// <summary>IOS follows another route to a gateway that is on no link. Only its files have every address, and so show that.</summary>
    public static void ListRecursive(Device device)
    {
        if (!device.IsCisco || device.Interfaces.Values.Any(link => link.DynamicAddress is not null))
            return;

        var subnets = device.Interfaces.Values.Where(link => link.Vrf is null).SelectMany(link => link.Addresses)
            .Select(address => address.Value.Network).ToLookup(subnet => subnet.Family);
        foreach (var route in device.Router.Statics)
        {
            if (route is { Device: null, Gateways: [var gateway] } && subnets.Contains(gateway.Family)
                && !subnets[gateway.Family].Any(subnet => subnet.Contains(gateway)))
                route.Origins[0].Differs("the gateway is on none of the links. Pawl follows no other route to it, so this stays unused.");
        }
    }

    /// <summary>FRR writes the gateway before the interface, and IOS after it.</summary>
    private static void ReadNextHop(Device device, Words words, StaticRoute route)
    {
        if (words.Take("reject|"))
        {
            words.Statement.Differs("Pawl discards what takes this route, without an ICMP error.");
            return;
        }

        if (words.TakeAny("blackhole|", "Null0|", "Null| 0"))
            return;
        if (words.TakeAny("from|", "dhcp|"))
            throw new UnreadableException("Pawl's static routes cannot depend on the source address or on DHCP");

        var gateway = words.TakeAddress();
        var isOption = words.AtEnd || uint.TryParse(words.Peek, out _)
            || Options.Contains(words.Peek, StringComparer.OrdinalIgnoreCase);
        if (gateway is null || !isOption)
            route.Device = device.LinkName(device.Interface(words), words.Statement);
        if ((gateway ?? words.TakeAddress()) is { } via)
            route.Gateways.Add(via);
    }

    /// <summary>All that follows is BFD's.</summary>
    private static void WithoutBfd(Words words)
    {
        words.Rest();
        words.Statement.Differs("Pawl has no BFD for static routes. It keeps this route while the gateway's link is up.");
    }

    private static void ReadOptions(Words words, StaticRoute route)
    {
        while (!words.AtEnd)
        {
            if (words.TakeNumber() is { } distance)
                route.Distance = distance is >= 1 and <= NeverInstalled
                    ? distance
                    : throw new UnreadableException("a distance is 1 to 255");
            else if (words.Take("tag"))
                route.Tag = words.Number();
            else if (words.Take("name"))
                route.Description = words.Peek is ['"', ..] ? words.Rest().Trim('"') : words.Name();
            else if (words.Take("permanent"))
                words.Statement.Differs("Pawl withdraws this route while its link is down.");
            else if (words.Take("track") && words.TakeNumber() is not null)
                words.Statement.Differs("Pawl tracks no objects. It keeps this route while the gateway's link is up.");
            else if (words.Take("bfd"))
                WithoutBfd(words);
            else if (!(route.Device is not null && words.Take("onlink")) && !words.Take("vrf default|"))
                words.End();
        }
    }
}
