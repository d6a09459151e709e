namespace Pawl.Interop.Tests.Differential;

/// <summary>A cable, or a LAN.</summary>
/// <param name="Costs">Of each member's interface, by the member's number.</param>
internal sealed record Wire(int Number, OspfArea Area, bool IsLan, Dictionary<int, int> Costs)
{
    public override string ToString() =>
        $"{(IsLan ? "LAN" : "cable")} {Number} in {Area.Id}: {string.Join(", ", Costs.Select(end => $"r{end.Key} at {end.Value}"))}";
}

/// <summary>
/// A network of 6 to 12 routers, all of it decided by a seed. It stays clear of the differences from BIRD that docs/rfcs.md lists.
/// </summary>
internal sealed class Blueprint
{
    private const string Remote = "0.0.0.4";

    /// <summary>The unit of costs. Each link of a transit area adds its own power of two, so no two of its exits tie.</summary>
    private const int Unit = 100;

    private static readonly OspfArea Backbone = new("0.0.0.0");
    private static readonly string[] Contested = ["172.16.0.0/16", "172.16.0.0/24", "172.16.1.0/24", "172.17.0.0/24"];

    private readonly Random _random;
    private readonly Dictionary<OspfArea, List<int>> _members = [];
    private readonly OspfArea? _transit;

    /// <summary>The two ends of the virtual link, if there is one. The second has no other way to the backbone.</summary>
    private readonly int[] _virtual = [];

    public Blueprint(int seed)
    {
        _random = new(seed);

        // Shuffled, so that router IDs say nothing about roles.
        int[] numbers = [.. Enumerable.Range(1, _random.Next(6, 13))];
        _random.Shuffle(numbers);
        var (core, areas) = (numbers[..Math.Max(3, numbers.Length / 3)], ChooseAreas(seed, numbers.Length < 9 ? 2 : 3));
        _transit = seed % 4 == 3 ? null : Array.Find(areas, area => area.Type == "normal");
        var rest = _transit is null ? numbers[core.Length..] : numbers[core.Length..^1];
        Grow(Backbone, core);
        foreach (var (index, area) in areas.Index())
        {
            var inner = rest.Where((_, position) => position % areas.Length == index);
            Grow(area, [.. core.OrderBy(_ => _random.Next()).Take(_random.Next(1, 3)), .. inner]);
        }

        if (_transit is not null)
        {
            _virtual = [_members[_transit][0], _members[_transit][^1]];
            Grow(new(Remote, Pick("normal", "stub", "nssa")), [_virtual[1], numbers[^1]]);
        }

        var rfc1583 = Chance(0.3);
        Policies = numbers.Order().ToDictionary(number => number, number => ChoosePolicy(number, rfc1583));
        Pawls = [.. numbers.Where(_ => Chance(0.4)).Append(Pick([.. core, .. _virtual, .. _virtual])).Distinct().Order()];
        for (var attempts = 0; Cuts.Count < 2 && attempts < 100; attempts++)
            TryCut(Pick(Wires));
    }

    public List<Wire> Wires { get; } = [];

    public Dictionary<int, Policy> Policies { get; }

    /// <summary>The routers that are Pawl in the second of the two networks.</summary>
    public int[] Pawls { get; }

    /// <summary>The interfaces that go down: both ends of a cable, or one member of a LAN.</summary>
    public List<(Wire Wire, int[] Ends)> Cuts { get; } = [];

    /// <summary>RFC 5838 §2.8: IPv4 over OSPFv3 has no virtual links.</summary>
    public RoutingProtocol[] Protocols => _virtual is [] ? Rig.Protocols.All : Rig.Protocols.DualStack;

    /// <summary>Those that an environment variable has as <c>FIRST</c> or <c>FIRST+COUNT</c>.</summary>
    public static IEnumerable<int> Seeds(string variable, string usual) =>
        (Environment.GetEnvironmentVariable(variable) is { Length: > 0 } chosen ? chosen : usual).Split('+') switch
        {
            [var only] => [int.Parse(only, provider: null)],
            [var first, var count] => Enumerable.Range(int.Parse(first, provider: null), int.Parse(count, provider: null)),
            _ => throw new FormatException($"{variable} is FIRST or FIRST+COUNT."),
        };

    /// <summary>Under OSPFv3 each end of a virtual link advertises an address of its choice, and BIRD's choice is not Pawl's.</summary>
    public bool MayEndVirtualLink(string prefix) => _virtual.Any(end => prefix.EndsWith($"::{end:x}/128", StringComparison.Ordinal));

    public string Summary => $"{Policies.Count} routers, {Pawls.Length} of them Pawl{(_virtual is [] ? "" : ", a virtual link")}";

    /// <summary>Adds a router that has a link into every area, and returns its number.</summary>
    public int AddObserver()
    {
        var number = Policies.Count + 1;
        foreach (var (area, members) in _members)
        {
            Join(area, number, Pick(members));
            members.Add(number);
        }

        Policies[number] = ChoosePolicy(number, Policies[1].Rfc1583);
        return number;
    }

    /// <summary>Makes <see cref="Cuts"/> what <c>pawl what-if --cut</c> means for some two neighbors, and returns those.</summary>
    public (int Near, int Far) CutBetweenTwo()
    {
        while (true)
        {
            int[] ends = [.. Pick(Wires).Costs.Keys.OrderBy(_ => _random.Next()).Take(2)];
            Cuts.Clear();
            var shared = Wires.Where(wire => ends.All(wire.Costs.ContainsKey));
            Cuts.AddRange(shared.Select(wire => (wire, wire.Costs.Count == 2 ? ends : ends[..1])));
            if (IsWhole(Backbone) && (_transit is null || IsWhole(_transit)))
                return (ends[0], ends[1]);
        }
    }

    public override string ToString() => string.Join('\n', Policies
        .Select(router => $"r{router.Key}{(Pawls.Contains(router.Key) ? " (Pawl)" : "")}: {Describe(router.Value)}")
        .Concat(Wires.Select(wire => wire.ToString()))
        .Concat(Cuts.Select(cut => $"cut: {cut.Wire.Number} at {string.Join(" and ", cut.Ends)}")));

    private static string Describe(Policy policy) => string.Join("; ", policy.Areas
        .Select(area => $"{area.Id} {area.Type}{(area.Summaries ? "" : " no-summary")} {string.Join(' ', area.Ranges.AsEnumerable())}")
        .Concat(policy.Externals.Select(route => $"{route.Prefix} type {route.Type} at {route.Metric}"))
        .Concat(policy.VirtualLinks.Select(link => $"virtual link to {link.Name}"))
        .Concat(policy.Rfc1583 ? ["RFC 1583"] : []));

    private bool Chance(double share) => _random.NextDouble() < share;

    private T Pick<T>(params IReadOnlyList<T> items) => items[_random.Next(items.Count)];

    /// <summary>The types take turns, so that any two seeds in a row have them all.</summary>
    private OspfArea[] ChooseAreas(int seed, int count) => [.. Enumerable.Range(1, count).Select(number =>
    {
        var type = ((string[])["normal", "stub", "nssa"])[(seed + number) % 3];
        return new OspfArea($"0.0.0.{number}", type) { Summaries = type == "normal" || Chance(0.6) };
    })];

    /// <summary>A tree, and then some cycles. Few costs make many equal paths.</summary>
    private void Grow(OspfArea area, int[] routers)
    {
        _members[area] = [.. routers];
        for (var i = 1; i < routers.Length; i++)
            Join(area, routers[i], Pick(routers[..i]));
        for (var extra = _random.Next(1, 3); extra > 0; extra--)
        {
            var one = Pick(routers);
            Join(area, one, Pick(Array.FindAll(routers, other => other != one)));
        }
    }

    private void Join(OspfArea area, int one, int other)
    {
        var lan = Wires.Find(wire => wire.IsLan && wire.Area == area && wire.Costs.ContainsKey(other));
        var cost = Unit * Pick(10, 10, 10, 20, 30);
        if (lan is not null && area != _transit && Chance(0.6) && lan.Costs.TryAdd(one, LanCost()))
            return;

        // Area N has the subnets of 10.0.(16 N).0/20, so that a range can cover them.
        var number = (16 * int.Parse(area.Id[^1..], provider: null)) + Wires.Count(wire => wire.Area == area) + 1;
        var (mark, back) = (area == _transit ? 1 << (number % 16) : 0, Chance(0.8) ? cost : Unit * Pick(10, 20));

        // BIRD 2.0.12 finds the far end of a virtual link only on a broadcast network.
        var isLan = area == _transit || (area.Id != Remote && Chance(0.35));
        if (isLan && area != _transit)
            (cost, back) = (LanCost(), LanCost());
        Wires.Add(new(number, area, isLan, new() { [one] = cost + mark, [other] = back + mark }));
    }

    /// <summary>Less than any two links, so no router reaches its own LAN as cheaply through another.</summary>
    private int LanCost() => Unit * Pick(10, 10, 15);

    private Policy ChoosePolicy(int router, bool rfc1583)
    {
        var areas = _members.Where(area => area.Value.Contains(router)).Select(area => area.Key).ToArray();
        var mayExport = areas is [{ Type: "nssa" }] || (areas.All(area => area.Type != "nssa") && areas.Any(area => area.Type == "normal"));
        return new()
        {
            Areas = areas.Length == 1 ? areas : Array.ConvertAll(areas, AtBorder),
            Externals =
                [.. Contested.Where(_ => mayExport && Chance(0.3)).Select(prefix => new External(prefix, Pick(1, 2), Unit * Pick(10, 20)))],
            Rfc1583 = rfc1583,
            VirtualLinks = _virtual.Contains(router)
                ? [new($"10.255.0.{_virtual.Single(end => end != router)}", false, Keying.Cryptographic()) { Area = _transit!.Id }]
                : [],
        };
    }

    private OspfArea AtBorder(OspfArea area) => area with
    {
        DefaultCost = Unit * Pick(1, 11),
        Ranges = Chance(0.3) ? [new($"10.0.{16 * int.Parse(area.Id[^1..], provider: null)}.0/{Pick(20, 22)}", Chance(0.8))] : [],
    };

    /// <summary>Any area may fall apart but the backbone and a transit area.</summary>
    private void TryCut(Wire wire)
    {
        if (Cuts.Exists(cut => cut.Wire == wire))
            return;
        Cuts.Add((wire, wire.IsLan ? [Pick([.. wire.Costs.Keys])] : [.. wire.Costs.Keys]));

        if (!IsWhole(Backbone) || (_transit is not null && !IsWhole(_transit)))
            Cuts.RemoveAt(Cuts.Count - 1);
    }

    private bool IsWhole(OspfArea area)
    {
        HashSet<int> reached = [_members[area][0]];
        var intact = Wires.Where(wire => wire.Area == area)
            .Select(wire => wire.Costs.Keys.Except(Cuts.Find(cut => cut.Wire == wire).Ends ?? []))
            .ToList();
        foreach (var _ in intact)
            reached.UnionWith([.. intact.Where(reached.Overlaps).SelectMany(ends => ends)]);
        return reached.IsSupersetOf(_members[area]);
    }
}
