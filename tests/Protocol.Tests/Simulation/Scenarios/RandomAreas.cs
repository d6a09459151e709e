using Pawl.Protocol.Configuration;
using Pawl.Protocol.Origination;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>Grows areas of each type on a backbone, and changes what their routers are told to do.</summary>
internal sealed class RandomAreas(Network network)
{
    /// <summary>Several begin at one address, so that they compete for a Link State ID.</summary>
    private static readonly Prefix[] Externals = [.. ((string[])
        ["0.0.0.0/0", "172.16.0.0/16", "172.16.0.0/24", "172.16.0.0/32", "172.16.0.255/32", "172.16.1.0/24", "172.20.0.0/24"])
            .Select(Prefix.Parse)];

    private static readonly Prefix[] Ranges = [.. ((string[])
        ["10.0.0.0/16", "10.0.0.0/21", "10.0.4.0/22", "10.0.8.0/21", "10.0.8.0/24", "10.255.0.0/29"]).Select(Prefix.Parse)];

    private readonly Timeline _time = network.Time;
    private readonly List<AreaId> _areas = [];

    public static RandomAreas Build(Network network, ushort[] hellos, double clustered = 1)
    {
        var (time, areas) = (network.Time, new RandomAreas(network));
        RandomNetwork.Build(network, time.Random.Next(2, 4), hellos, clustered);
        List<SimulatedRouter> backbone = [.. network.Routers];
        for (var count = time.Random.Next(1, 4); areas._areas.Count < count;)
        {
            areas._areas.Add(network.Area = new((uint)areas._areas.Count + 1));
            List<SimulatedRouter> members = [time.Pick(backbone)];
            for (var inner = time.Random.Next(1, 3); inner > 0; inner--)
                areas.Attach(network.AddRouter(time.Chance(clustered)), members, hellos);

            // A second border router, and at times a router of another area, which has no backbone.
            foreach (var from in ((List<SimulatedRouter>[])[backbone, backbone, network.Routers]).Where(_ => time.Chance(0.5)))
            {
                if (from.Except(members).ToList() is [_, ..] others)
                    areas.Attach(time.Pick(others), members, hellos);
            }
        }

        foreach (var port in network.Ports)
            port.Settings = port.Settings with { Cost = RandomNetwork.Cost(time) };
        areas._areas.ForEach(areas.ChooseType);
        areas.ChooseCompatibility();
        for (var i = 0; i < 10; i++)
            time.Pick(areas.ChooseBorder, areas.ChooseExternals)();
        return areas;
    }

    public void Change() => _time.Pick(ChooseBorder, ChooseBorder, ChooseExternals, ChooseExternals, ChooseCompatibility, ChooseType)();

    private void Attach(SimulatedRouter router, List<SimulatedRouter> members, ushort[] hellos)
    {
        RandomNetwork.Join(network, hellos, router, _time.Pick(members));
        members.Add(router);
    }

    private void ChooseType() => ChooseType(_time.Pick(_areas));

    private void ChooseType(AreaId id)
    {
        var type = _time.Pick(AreaType.Normal, AreaType.Stub, AreaType.Nssa, AreaType.Nssa);
        _time.Log(id, $"becomes {type}");
        network.SetArea(id, area => area with { Type = type, Summaries = type == AreaType.Normal || _time.Chance(0.7) });
    }

    private void ChooseCompatibility()
    {
        var isCompatible = _time.Chance(0.3);
        network.Routers.ForEach(router => router.Change(configuration => configuration with { Rfc1583Compatibility = isCompatible }));
    }

    private void ChooseBorder()
    {
        var port = _time.Pick([.. network.Ports]);
        port.Router.SetArea(port.Area, area => area with
        {
            Ranges = SomeRanges(Ranges),
            ExternalRanges = SomeRanges([Externals[1], Externals[2], Prefix.Parse("172.0.0.0/8")]),
            DefaultCost = _time.Pick(1u, 11u),
            OwnExternals = _time.Chance(0.8),
            Translator = _time.Chance(0.2) ? TranslatorRole.Always : TranslatorRole.Candidate,
            TranslatorStability = 5,
        });
    }

    private void ChooseExternals()
    {
        var router = _time.Pick(network.Routers);
        var chosen = Externals.Where(_ => _time.Chance(0.25))
            .SelectMany(InEachFamily)
            .Select(prefix => new Announcement(prefix, new(_time.Pick(10u, 20u), _time.Pick(1, 2), _time.Pick(0u, 7u))))
            .ToList();
        if (_time.Chance(0.5))
            router.Announcements = chosen;
        else
            router.Change(it =>
                it with { Externals = new() { Static = [.. chosen.Select(one => new StaticRoute(one.Prefix, [], true, one.Metric))] } });
    }

    private ValueList<AddressRange> SomeRanges(Prefix[] prefixes) =>
        [.. prefixes.Where(_ => _time.Chance(0.25)).SelectMany(InEachFamily)
            .Select(prefix => new AddressRange(prefix, _time.Chance(0.8), _time.Pick<uint?>(null, null, 5)))];

    private IEnumerable<Prefix> InEachFamily(Prefix prefix) => network.Protocols.Select(protocol => prefix.In(protocol.Family)).Distinct();
}
