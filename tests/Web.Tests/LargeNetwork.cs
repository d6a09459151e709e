namespace Pawl.Web.Tests;

/// <summary>What the API would say of a ring of 20 core routers, each with a ring of 24 more.</summary>
/// <param name="oddName">What one router, which is not Pawl's, calls itself in its LSA.</param>
internal sealed class LargeNetwork(string oddName)
{
    private const int Routers = 500;
    private const int Region = 25;
    private const int Stranger = 7;

    private volatile (int A, int B)[] _cables =
    [
        .. Enumerable.Range(0, Routers).Select(router => (router, (router / Region * Region) + ((router + 1) % Region))),
        .. Enumerable.Range(0, Routers).Where(router => router % Region % 4 == 2).Select(router => (router, router / Region * Region)),
        .. Enumerable.Range(0, Routers / Region).Select(core => (core * Region, (core + 1) * Region % Routers)),
    ];

    private IEnumerable<(int From, int To)> Directions => _cables.SelectMany(cable => new[] { cable, (cable.B, cable.A) });

    public void CutOneLink() => _cables = _cables[1..];

    public object? Answer(string path) => path switch
    {
        "routers" => Enumerable.Range(0, Routers).Where(router => router != Stranger)
            .Select(router => new { Name = Name(router), RouterId = Id(router) }),
        "alarms" => new[] { new { Kind = "reload-failed", Since = DateTime.UtcNow, Message = $"Alarm {oddName}" } },
        "neighbors" => Directions.Select(link => new
        {
            Router = Name(link.From),
            RouterId = Id(link.To),
            Address = Id(link.To),
            Interface = "eth0",
            State = "full",
            InState = 600,
        }).Append<object>(new
        {
            Router = Name(0),
            RouterId = "0.0.0.0",
            Address = "192.0.2.1",
            Interface = "eth1",
            State = "down",
            InState = 600,
            Hint = $"Hint {oddName} `{oddName}`",
        }),
        "interfaces" => Array.Empty<object>(),
        "process" => new { Id = "the same", Time = DateTime.UtcNow },
        "database" => new[] { new { Lsa = new { Advertiser = Id(Stranger), HostName = oddName, Age = 1 }, Body = $"name {oddName}" } },
        "events" => new[]
        {
            new
            {
                Id = 1,
                Time = DateTime.UnixEpoch,
                Kind = "configuration",
                Message = $"Event {oddName}",
                Cause = oddName,
                Details = new[] { $"Setting {oddName}" },
            },
        },
        "what-if" => new[] { Forecast() },
        "topology" => new
        {
            Root = Id(0),
            Protocol = "ospfv2",
            Protocols = (string[])["ospfv2"],
            Routers = Enumerable.Range(0, Routers).Select(router => new
            {
                Id = Id(router),
                Areas = (string[])["0.0.0.0"],
                Bits = Array.Empty<string>(),
                Prefixes = new[] { $"{Id(router)}/32" },
                Reachable = true,
                HostName = router == Stranger ? oddName : null,
            }),
            Networks = Array.Empty<object>(),
            Links = Directions.Select(link => new
            {
                From = Id(link.From),
                To = Id(link.To),
                Type = "point-to-point",
                Area = "0.0.0.0",
                Address = Id(link.From),
                Cost = 10,
                TwoWay = true,
            }),
        },
        _ => null,
    };

    /// <summary>One router loses one route more than the page keeps for each of so many.</summary>
    private Dictionary<string, object> Forecast() => new()
    {
        ["done"] = Routers,
        ["total"] = Routers,
        ["notes"] = new[] { $"Note {oddName}" },
        ["single-points"] = new[]
        {
            new { Down = Id(Stranger), Routers = new[] { Id(8) }, Prefixes = Array.Empty<string>(), Protocol = "ospfv2" },
        },
        ["changes"] = Enumerable.Range(0, 101).Select(number => new
        {
            RouterId = Id(8),
            Prefix = $"192.0.2.{number}/32",
            Change = "lost",
            Before = new { Type = "intra-area", Cost = 10, NextHops = new[] { new { RouterId = Id(Stranger) } } },
            Protocol = "ospfv2",
        }),
    };

    private static string Id(int router) => $"10.255.{router / 256}.{router % 256}";

    private static string Name(int router) => $"router-{router}";
}
