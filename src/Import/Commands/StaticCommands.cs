using Pawl.Import.Model;
using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary><c>ip route</c> and <c>ipv6 route</c>.</summary>
internal static class StaticCommands
{
    private const uint NeverInstalled = 255;

    public static bool Read(Device device, Words words)
    {
        if (!words.TakeAny("ip route", "ipv6 route"))
            return false;

        var line = words.Statement;
        if (words.Mentions("vrf", "table", "static") && !words.Mentions("name"))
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
            || words.Peek.ToLowerInvariant() is "tag" or "name" or "label" or "track" or "permanent" or "nexthop-vrf" or "color" or "bfd";
        if (gateway is null || !isOption)
            route.Device = device.LinkName(device.Interface(words), words.Statement);
        if ((gateway ?? words.TakeAddress()) is { } via)
            route.Gateways.Add(via);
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
            else
                words.End();
        }
    }
}
