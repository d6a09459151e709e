using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration;

/// <summary>
/// What release 0.1.0 can read. In a cluster any silo may come to read a router's file, so the file must suit the oldest.
/// </summary>
public static class FirstRelease
{
    public const string Version = "0.1.0";

    private const string Timers = "hello-interval dead-interval retransmit-interval transmit-delay";
    private const string Metric = "metric metric-type tag";

    /// <summary>The keys of each map, by the key that it stands under. <c>/*</c> is an entry whose name the user chooses.</summary>
    private static readonly Dictionary<string, string> Keys = new()
    {
        [""] = "name router-id advertise-name key-chains authentication areas kernel edges static-routes redistribute default-route "
            + "stub-router database graceful-restart rfc1583-compatibility",
        ["key-chains/*"] = "id algorithm secret secret-hex secret-file secret-env direction key-preparation "
            + "accept-from send-from send-until accept-until",
        ["authentication"] = "mode key-chain password password-hex password-file password-env strict-sequence",
        ["areas/*"] = "interfaces authentication type ranges summaries default-cost external-ranges own-externals translator "
            + "translator-stability virtual-links",
        ["interfaces/*"] = "type passive unnumbered address cost priority neighbors broadcast poll-interval instance-id mtu-ignore "
            + $"ttl-security authentication {Timers}",
        ["virtual-links/*"] = $"authentication {Timers}",
        ["neighbors"] = "address eligible cost",
        ["ranges"] = "prefix advertise cost",
        ["external-ranges"] = "prefix advertise cost tag",
        ["kernel"] = "table metric filter",
        ["filter"] = "permit deny min-length max-length",
        ["edges/*"] = "fabric-address",
        ["static-routes"] = $"prefix via blackhole advertise {Metric}",
        ["redistribute"] = "connected kernel announced",
        ["redistribute/connected"] = $"filter {Metric}",
        ["redistribute/kernel"] = $"filter {Metric}",
        ["redistribute/announced"] = "filter",
        ["default-route"] = $"always {Metric}",
        ["stub-router"] = "on-start always",
        ["database"] = "max-lsas max-externals max-mebibytes exit-overflow",
        ["graceful-restart"] = "helper on-stop period",
    };

    /// <summary>The settings of a valid router file that the release would refuse, each as words for a message.</summary>
    public static List<string> CannotRead(string text) =>
        DocumentParser.Parse(text, new("")) is { } root ? [.. Unknown(root.Node, "").Distinct()] : [];

    private static IEnumerable<string> Unknown(Node node, string place) => (node, place) switch
    {
        (ListNode, "permit" or "deny" or "fabric-address") => [$"a list under `{place}`"],
        (ListNode list, _) => list.Items.SelectMany(item => Unknown(item, place)),
        (MapNode map, _) when Keys.ContainsKey($"{place}/*") => map.Entries.SelectMany(entry => Unknown(entry.Value, $"{place}/*")),
        (MapNode map, _) => map.Entries.SelectMany(entry => Keys.GetValueOrDefault(place, "").Split(' ').Contains(entry.Key.Text)
            ? Unknown(entry.Value, place == "redistribute" ? $"{place}/{entry.Key.Text}" : entry.Key.Text)
            : [$"`{entry.Key.Text}`"]),
        (ScalarNode value, "type") when Spelling.Fold(value.Text) == "auto" => ["`type: auto`"],
        (ScalarNode value, "hello-interval") when Literals.Seconds(value.Text.Trim()) is null => ["a `hello-interval` below a second"],
        (ScalarNode value, "permit" or "deny" or "prefix") when !value.Text.Contains('.') || value.Text.Contains(':') =>
            [$"a `{place}` that is no IPv4 prefix"],
        _ => [],
    };
}
