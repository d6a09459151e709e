using static Pawl.Interop.Tests.Kubernetes.KubeLab;

namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>The chart with its defaults: a silo on each node, and one Redis.</summary>
[Collection(typeof(OnKubernetes))]
public sealed class ChartTests(KubeLab lab) : KubernetesTest(lab)
{
    private const string Secrets = "-n pawl get secret/pawl-silo secret/pawl-redis secret/pawl-keys configmap/pawl-ca "
        + "-o jsonpath={.items[*].data}{.items[*].binaryData}";

    [Fact]
    public async Task One_install_and_one_Service_give_a_client_answers_over_three_equal_paths_of_each_family()
    {
        await UseChart();

        await Task.WhenAll(AllPodsAnswerAt(WebAddress), AllPodsAnswerAt(WebAddress6));
        await Lab.HasCondition("ospfrouter/default", "Ready", true, "Ready");
        Assert.Matches(@"NAME +NODES +FULL +READY.*\ndefault +3 +6 +True", await Lab.Kubectl("get ospfrouters"));
        await Lab.Tells("service/web", "AddressAssigned", $"It has {WebAddress}, {WebAddress6} from the pool default.");
        await Lab.Tells("service/web", "Announced", $"{WebAddress6} is announced by node1, node2, node3.");
        await Lab.Tells("ospfrouter/default", "Announcing", $"node2 announces default/web ({WebAddress}, {WebAddress6}).");
        await EachRouterRunsOnItsNode();

        async Task AllPodsAnswerAt(string address)
        {
            await using var client = new Client(Lab, address);
            await client.HasOnlyAnswers();
            await Wait.Until(
                () => client.Answers.Where(answer => answer.StartsWith("web-", StringComparison.Ordinal)).Distinct().Count(),
                pods => pods == 3);
        }
    }

    [Fact]
    public async Task The_pods_get_no_more_than_they_need()
    {
        await UseChart();

        Assert.Contains("CapEff:\t0000000000003000", await StatusOf("edge"));
        Assert.Contains("Uid:\t1654", await StatusOf("silo"));
        string[] forbidden = ["list secrets -A", "list secrets -n pawl", "create pods -n pawl", "patch services -A", "patch ospfrouters"];
        foreach (var request in forbidden)
            Assert.Equal("no\n", (await CanI("pawl-silo", request)).Output);
        Assert.Equal("no\n", (await CanI("pawl-edge", "list nodes")).Output);
        Assert.Equal("yes\n", (await CanI("pawl-silo", "list nodes")).Output);

        Task<string> StatusOf(string command) => Lab.Run("on", "node1", "sh", "-c", $"cat /proc/$(pgrep -f '^pawl {command}')/status");

        Task<Outcome> CanI(string account, string request) =>
            Lab.Try(["kubectl", "auth", "can-i", .. request.Split(' '), "--as", $"system:serviceaccount:pawl:{account}"]);
    }

    [Fact]
    public async Task The_node_of_Redis_and_then_that_of_the_Lease_are_lost_and_each_costs_only_its_own_route()
    {
        await UseChart();
        await Serves();
        var redis = await NodeOfRedis();

        await Lose(redis, () => ServicesGoOnWithoutRedis(redis, Nodes.Except([redis])));

        // The Lease is on another node by now. The third has no role that these two lack, and PAWL_NODES=3 takes it as well.
        var holder = await NodeOfLease();
        foreach (var node in Nodes.Except([redis]).OrderBy(node => node != holder).Take(LongRun.Setting("PAWL_NODES", 2) - 1))
            await Lose(node);
    }

    [Fact]
    public async Task The_node_of_Redis_is_drained_and_that_costs_no_request()
    {
        await UseChart();
        var redis = await NodeOfRedis();

        // A drain of another node evicts only a part of what this one does. PAWL_NODES=3 takes those as well.
        foreach (var node in Nodes.OrderBy(node => node != redis).Take(LongRun.Setting("PAWL_NODES", 1)))
            await Drain(node, node == redis ? () => ServicesGoOnWithoutRedis(node, Nodes) : null);
    }

    [Fact(Explicit = true)]
    public async Task The_chart_grows_to_three_pods_of_Redis_unnoticed_and_then_outlives_each_node()
    {
        await UseChart();
        Lab.Installation = null;
        await using (var watch = await RouteWatch.Begin(Lab))
        {
            await Upgrade("redis.replicas=3");
            await Lab.Settles();
            await watch.SawOthersUntouched();
        }

        foreach (var node in Nodes)
            await Lose(node);
    }

    [Fact]
    public async Task The_silos_return_with_a_new_pod_of_Redis_before_DNS_would_have_forgotten_the_old()
    {
        await UseChart();
        var before = (await Lab.Pods("redis"))[0].Address;
        await using var watch = await RouteWatch.Begin(Lab);

        await Lab.Kubectl("-n pawl delete pod pawl-redis-0");
        await Wait.Until(
            () => Lab.Try("kubectl", "-n", "pawl", "wait", "--for=condition=Ready", "pod/pawl-redis-0"), wait => wait.Status == 0);

        // The lab's DNS keeps a name for 30 s, as a cluster's does.
        Assert.NotEqual(before, (await Lab.Pods("redis"))[0].Address);
        await Wait.Until(() => Lab.Show<AlarmRow>("alarms"), rows => rows is [], TimeSpan.FromSeconds(15));
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task An_upgrade_replaces_every_silo_and_edge_and_keeps_the_secrets_and_every_neighbor()
    {
        await UseChart();
        var secrets = await Lab.Kubectl(Secrets);
        var before = (await Lab.Pods("edge")).Concat(await Lab.Pods("node-silo")).Select(pod => pod.Name).ToList();
        await using var watch = await RouteWatch.Begin(Lab);

        // Without the key, as a user who has not kept its file would.
        await Lab.Run("install", "--set-file", "key=/dev/null", "--set", "image.pullPolicy=Never", "--set", "monitoring.dashboard=true");
        await Lab.Settles();

        await watch.SawOthersUntouched();
        Assert.Equal(secrets, await Lab.Kubectl(Secrets));
        Assert.Empty((await Lab.Pods("edge")).Concat(await Lab.Pods("node-silo")).Select(pod => pod.Name).Intersect(before));
        foreach (var edge in await Lab.Pods("edge"))
            Assert.Matches("(?s)stands by.*takes over", await Lab.LogOf(edge));
        await EachRouterRunsOnItsNode();
    }

    [Fact]
    public async Task A_new_edge_that_no_silo_accepts_never_replaces_the_old()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab);
        var before = await Lab.Pods("edge");

        await Lab.Kubectl("""-n pawl patch ds pawl-edge -p {"spec":{"template":{"spec":{"serviceAccountName":"default"}}}}""");

        var added = (await Wait.Until(() => Lab.Pods("edge"), pods => pods.Count == 4)).Except(before).Single();
        await Wait.Until(
            () => Lab.Try("kubectl", "-n", "pawl", "logs", added.Name),
            log => log.Output.Contains("cannot stand by") && log.Output.Contains("bad-token"));
        await Lab.Kubectl(
            """-n pawl patch ds pawl-edge -p {"spec":{"template":{"spec":{"serviceAccountName":"pawl-edge"}}}} --field-manager helm""");
        await Lab.Settles();
        Assert.Equal(before, await Lab.Pods("edge"));
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task Without_the_API_server_nothing_is_withdrawn_even_by_a_silo_that_takes_a_router_over()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab, excused: "node3");
        const string Outage =
            "table ip outage { chain pods { type filter hook forward priority 0; tcp dport 6443 reject with tcp reset; }; }";
        foreach (var node in Nodes)
            await Lab.Run("on", node, "nft", Outage);

        await Lab.Kubectl("label node node3 node.kubernetes.io/exclude-from-external-load-balancers=");
        await Lab.DrawsWeb("node1", "node2");
        await Lab.Raises("kubernetes-unavailable", "announce what they did before", "node3");
        await Lab.Kubectl("label node node3 node.kubernetes.io/exclude-from-external-load-balancers-");
        await Lab.Run("on", "node1", "sh", "-c", "kill -KILL $(pgrep -f '^pawl silo')");
        var home = (await Lab.Pods("node-silo")).Single(silo => silo.Node == "node1").Address;
        await Wait.Until(
            () => Lab.Show<ClusterRow>("cluster", "node2"),
            rows => rows?.Any(row => row is { Kind: "router", Name: "node1", Silos: [var silo] } && silo != home) == true);

        foreach (var node in Nodes)
            await Lab.Run("on", node, "nft", "delete", "table", "ip", "outage");
        await Serves();
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task After_an_uninstall_the_next_install_starts_clean()
    {
        await UseChart();
        var secrets = await Lab.Kubectl(Secrets);

        // Helm's own --wait can return while a DaemonSet is still being deleted, which then takes its successor along.
        await Lab.Run("helm", "-n", "pawl", "uninstall", "pawl");
        await Wait.Until(() => Lab.Kubectl("-n pawl get daemonsets,statefulsets,pods -o name"), string.IsNullOrWhiteSpace);
        await Lab.DrawsWeb();
        await Lab.Run("install");

        await Serves();
        Assert.Equal(secrets, await Lab.Kubectl(Secrets));
    }

    [Fact]
    public async Task A_mistyped_link_raises_an_alarm_and_an_Event_and_withdraws_nothing()
    {
        await UseChart();
        await using var watch = await RouteWatch.Begin(Lab);

        await Upgrade("link=eht0");

        Assert.Contains(
            "node1 has no link `eht0`. It has addresses on eth0",
            await Lab.HasCondition("ospfrouter/default", "Ready", false, "LinkMissing"));
        await Lab.Tells("ospfrouter/default", "LinkMissing", "has no link `eht0`");
        await Lab.Raises("reload-failed", "has no link `eht0`");

        // Under a new name it is another router, which would replace the one that runs.
        await Upgrade("router.configuration.name=r-${node.name}");
        await Lab.Raises("reload-failed", "Router node1 could not be deleted. node1 has no link `eht0`");
        await Upgrade("link=eth0,router.configuration.name=${node.name}");
        await Lab.HasCondition("ospfrouter/default", "Ready", true, "Ready");
        await Lab.Settles();
        await watch.SawOthersUntouched();
    }

    [Fact]
    public async Task A_node_installs_learned_routes_only_on_request_and_never_the_neighbors_default()
    {
        await UseChart();
        var learned = await Wait.Until(
            () => Lab.Show<RouteRow>("routes"),
            rows => rows?.Select(row => row.Prefix).ToHashSet().IsSupersetOf(["0.0.0.0/0", "::/0"]) == true);
        Assert.Contains(learned!, row => row.Prefix == "203.0.113.0/24");
        Assert.Equal("", await Installed());

        await Upgrade("installRoutes=true");

        Assert.DoesNotContain(
            "default", await Wait.Until(Installed, routes => routes.Contains("203.0.113.0/24") && routes.Contains("2001:db8:113::/64")));
        await Upgrade("installRoutes=false");
        await Wait.Until(Installed, routes => routes == "");

        Task<string> Installed() => Lab.Run("on", "node1", "sh", "-c", "ip -4 route show protocol 188; ip -6 route show protocol 188");
    }

    /// <summary>A router that has not yet come home would be lost with another node, whichever the next test kills.</summary>
    protected override async Task Serves()
    {
        await base.Serves();
        await EachRouterRunsOnItsNode();
    }

    private Task<string> Upgrade(string setting) =>
        Lab.Run("helm", "-n", "pawl", "upgrade", "pawl", Chart, "--reuse-values", "--set", setting);

    private async Task EachRouterRunsOnItsNode()
    {
        var silos = await Lab.Pods("node-silo");
        await Wait.Until(
            () => Lab.Show<ClusterRow>("cluster"),
            rows => rows is not null && silos.All(silo =>
                rows.Any(row => row is { Kind: "silo", Interfaces: 2, Routers: [var router] }
                    && row.Name == silo.Address && router == silo.Node)));
    }
}
