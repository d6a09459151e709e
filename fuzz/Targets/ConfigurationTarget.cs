using System.Text;
using Pawl.Cli;
using Pawl.Cli.Configuration;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Tests.Simulation;

namespace Pawl.Fuzz.Targets;

/// <summary>A file's bytes as a router, a lab and a set of keys. Each instance of an accepted router must start.</summary>
internal sealed class ConfigurationTarget : ITarget
{
    private const string Name = "fuzz.yaml";

    private const string DualStack = """
        router-id: 1.1.1.1
        protocols: [ospfv2, ospfv3, ospfv3-ipv4]
        key-chains: {core: [{id: 1, algorithm: hmac-sha-256, secret: a-long-enough-secret}]}
        authentication: {mode: none}
        ospfv3: {authentication: {mode: extended, key-chain: core}}
        kernel: {source-address: [10.0.1.1, "2001:db8:1::1"]}
        static-routes: [{prefix: "2001:db8:7::/48", via: "2001:db8:1::9"}, {prefix: 10.7.0.0/16, blackhole: true}]
        areas:
          0: {interfaces: {eth0: {ospfv3: {type: nbma, neighbors: ["fe80::2"], instance-id: 1}, ospfv3-ipv4: {cost: 7}}}}
          1:
            ranges: [{prefix: "2001:db8::/32"}, {prefix: 10.0.0.0/8}]
            interfaces: {eth1: {protocols: [ospfv3], type: p2p}}
            virtual-links: {2.2.2.2: {protocols: [ospfv3]}}
        """;

    private const string ByNetworks = """
        router-id: 1.1.1.1
        description: a border router
        protocols: [ospfv2, ospfv3]
        authentication: {mode: none}
        reference-bandwidth: 100G
        max-paths: 4
        history: {max-mebibytes: 1, max-age: 2d}
        timers:
          spf: {initial-delay: 10ms, short-delay: 50ms, long-delay: 2s, time-to-learn: 1s, holddown: 5s}
          lsa: {min-interval: 2s, min-arrival: 500ms, refresh-interval: 10m}
        defaults: {type: auto, host-cost: 0, hello-interval: 250ms, bfd: {interval: 50ms, multiplier: 3, strict: true}}
        interfaces: {eth0: {bandwidth: 2500M, description: to core}, lo: {loopback: false}}
        areas:
          0:
            networks: [10.0.0.0/16, "2001:db8::/32"]
            stub-networks: [{prefix: 192.0.2.0/24, cost: 3}]
            interfaces: {eth9: {ignore: true}}
          1: {ospfv2: {networks: [10.0.1.0/24]}, defaults: {passive: true, cost: 0}}
        """;

    private const string WithPolicy = """
        router-id: 1.1.1.1
        authentication: {mode: none}
        filters: {private: [{deny: [10.9.0.0/16, 10.8.0.0/16], min-length: 24}, {permit: 10.0.0.0/8, max-length: 30, link: eth*}]}
        kernel: {protocol: 201, filter: [{deny: any, tag: 13, route-type: [external-2, nssa-2]}]}
        static-routes:
          - {prefix: 0.0.0.0/0, device: eth1, distance: 200, advertise: false}
          - {prefix: 172.16.1.0/24, via: [10.0.0.9, 10.0.1.9], forwarding-address: false}
        redistribute:
          static: {metric: 5, filter: private}
          connected: {ospf-links: [ospfv2]}
          kernel:
            forwarding-address: true
            filter: [{permit: 172.16.0.0/12, protocol: [bgp, 42], set: {metric: 50, metric-type: 1, tag: 7}}]
          summaries: [{prefix: 172.16.0.0/12, discard: false}, {prefix: 100.64.0.0/10, advertise: false}]
        default-route: {always: true, protocols: [ospfv2]}
        areas:
          0: {interfaces: {eth0: }, export-filter: private}
          1:
            type: nssa
            default-type: nssa-1
            p-bit: false
            forwarding-address: 10.0.1.1
            suppress-forwarding-address: true
            import-filter: [{permit: any, route-type: intra-area, set: {metric: 9}}]
            interfaces: {eth1: }
        """;

    private const string ChangingModes = """
        router-id: 1.1.1.1
        protocols: [ospfv2, ospfv3]
        key-chains:
          old: [{id: 1, algorithm: md5, secret: old-secret}]
          new: [{id: 1, algorithm: hmac-sha-256, secret: a-long-enough-secret}]
        authentication:
          mode: extended
          key-chain: new
          also-accept: [{mode: cryptographic, key-chain: old}, {mode: simple, password: open}, {mode: none}]
        areas:
          0:
            interfaces:
              eth0:
              eth1: {authentication: {mode: none, also-accept: [{mode: cryptographic, key-chain: new, follow: false}]}}
        """;

    public IEnumerable<byte[]> Seeds()
    {
        var assembly = typeof(ConfigurationTarget).Assembly;
        foreach (var example in assembly.GetManifestResourceNames().Where(name => !name.Contains('/')))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(example)!);
            var lines = reader.ReadToEnd().Split('\n').Select(line => line.Split('#')[0].TrimEnd()).Where(line => line.Length > 0);
            yield return Encoding.UTF8.GetBytes(string.Join('\n', lines));
        }

        yield return Encoding.Unicode.GetBytes(
            "\uFEFFrouter-id: 1.1.1.1\r\nauthentication: {mode: none}\r\nareas: {0: {interfaces: {eth0: }}}");
        yield return "router-id: 1.1.1.1\nauthentication: {mode: none}\nareas: {0: {interfaces: {eth0: &a {cost: '5'}, lo: {<<: *a}}}}"u8
            .ToArray();
        foreach (var router in new[] { DualStack, ByNetworks, WithPolicy, ChangingModes })
        {
            Assert.Empty(ConfigurationReader.Read(Name, router, Secret, Timeline.Epoch).Diagnostics.Where(it => it.IsError).ToList());
            yield return Encoding.UTF8.GetBytes(router);
        }
    }

    public void Run(byte[] input)
    {
        string text;
        try
        {
            text = ConfigurationText.Decode(Name, input);
        }
        catch (CommandException)
        {
            return;
        }

        Judge(ConfigurationReader.ReadKeys(Name, text, Secret, Timeline.Epoch));
        if (LabReader.IsLab(text))
            Judge(LabReader.Read(Name, text, Secret, Timeline.Epoch));
        else if (Judge(ConfigurationReader.Read(Name, text, Secret, Timeline.Epoch)) is { } configuration)
            configuration.Protocols().ForEach(protocol => Start(configuration.For(protocol)));
    }

    private static SecretContent Secret(SecretReference reference) => new(Encoding.UTF8.GetBytes($"the secret in {reference.Name}"), null);

    private static T? Judge<T>(Reading<T> reading)
        where T : class
    {
        Assert.Equal(reading.Value is null, reading.Diagnostics.Any(diagnostic => diagnostic.IsError));
        return reading.Value;
    }

    private static void Start(RouterConfiguration configuration)
    {
        var router = new Router(configuration, default);
        router.SetLinks(EdgeName.Default, [BorderRouter.Device(0), BorderRouter.Device(1)], default);
        router.Tick(default);
        foreach (var spec in router.Interfaces.Select(planned => planned.Plan.Spec).OfType<InterfaceSpec>())
        {
            using var running = new OspfInterface(spec, 1, default);
            running.Tick(default);
            running.TakePackets(new(default, Timeline.Epoch));
        }
    }
}
