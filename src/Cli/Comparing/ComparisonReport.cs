using Pawl.Cli.Output;
using Pawl.Protocol.Comparing;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Comparing;

/// <summary>What <c>pawl compare</c> prints. Scripts depend on the members' names.</summary>
internal sealed record ComparisonReport(bool Agrees, List<Compared> Rows, List<string> NotCompared)
{
    public static ComparisonReport Of(RouterConfiguration configuration, List<OldRouter> olds, Func<OldRouter, HostView> host)
    {
        List<Compared> rows = [];
        List<string> notCompared =
        [
            "Keys, which `pawl run --take-over` tries on the old router's packets. BFD, TTL security, and lists of NBMA neighbors.",
            "Whatever shows only once the network changes, such as a filter that no route meets now.",
        ];
        foreach (var protocol in configuration.Protocols().Union(olds.Select(old => old.Protocol)))
        {
            var instances = olds.FindAll(old => old.Protocol == protocol);
            var isConfigured = configuration.Protocols().Contains(protocol);
            var configured = isConfigured ? "1" : "0";
            if (instances.Count != 1 || !isConfigured)
                rows.Add(new(protocol, ComparedKind.Setting, "instances", $"{instances.Count}", configured, Agreement.Different));
            if (instances is not [var old, ..] || !isConfigured)
                continue;

            var comparison = new Comparison(configuration.For(protocol), old, host(old));
            rows.AddRange(comparison.Rows);
            notCompared.AddRange(Gaps(old, comparison));
        }

        return new(rows.TrueForAll(row => row.Agreement != Agreement.Different), rows, [.. notCompared.Distinct()]);
    }

    public void Write(TextWriter output, string daemon, bool all)
    {
        var shown = Rows.FindAll(row => all || row.Agreement != Agreement.Same);
        foreach (var row in shown)
        {
            var mark = row.Agreement switch { Agreement.Same => "=", Agreement.Harmless => "~", _ => "!" };
            var what = $"{mark} {row.Protocol.Name()} {row.Kind.Name()} {row.What}";
            output.WriteLine(Printable.Text(row.Agreement == Agreement.Same ? $"{what}: {row.Pawl}" : what));
            if (row.Agreement == Agreement.Same)
                continue;
            output.WriteLine(Printable.Text($"    {daemon + ':',-5} {row.Old ?? "none"}"));
            output.WriteLine(Printable.Text($"    Pawl: {row.Pawl ?? "none"}"));
        }

        output.WriteLine($"{(shown.Count > 0 ? "\n" : "")}Not compared:");
        NotCompared.ForEach(gap => output.WriteLine($"  {gap}"));
        output.WriteLine();
        if (Rows.Exists(row => row.Agreement == Agreement.Harmless))
            output.WriteLine("What is marked ~ changes no path, unless another router has that address too.");

        var compared = $"{Count(ComparedKind.Setting)} settings, {Count(ComparedKind.Advertisement)} advertisements and "
            + $"{Count(ComparedKind.Route)} routes";
        output.WriteLine(Agrees
            ? $"Pawl agrees with {daemon} on {compared}."
            : $"Pawl differs from {daemon} in {Rows.Count(row => row.Agreement == Agreement.Different)} of {compared}.");
    }

    private static IEnumerable<string> Gaps(OldRouter old, Comparison comparison)
    {
        if (old.Neighbors.Count == 0)
            yield return $"Under {old.Protocol.Name()}, all that follows from neighbors: the old router has none in state Full.";
        if (comparison.LinksWithBfd is [_, ..] watched)
            yield return $"BFD on {Names.List(watched)}. A session that is up would end a graceful restart: turn it off before a takeover.";
        if (old.IsPieced)
            yield return "Whether BIRD has `graceful restart on` in each OSPF protocol, which a takeover needs.";
        if (comparison.OfOtherProtocols is [_, ..] others)
            yield return $"Routes of the old daemon's other protocols, which Pawl would not install: {Names.List(others)}.";
        if (old.IsPieced && old.Areas.ContainsValue(AreaType.Nssa))
            yield return "The P-bit and the Nt-bit, which BIRD does not show. A forwarding address counts as the P-bit.";
        if (old is { IsPieced: true, Protocol: RoutingProtocol.Ospfv3Ipv4 })
            yield return "The gateways of ospfv3-ipv4, which BIRD's database does not show. Its routes are compared by their links.";
    }

    private int Count(ComparedKind kind) => Rows.Count(row => row.Kind == kind);
}
