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
        const string DualStack = """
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
        Assert.NotNull(ConfigurationReader.Read(Name, DualStack, Secret, Timeline.Epoch).Value);
        yield return Encoding.UTF8.GetBytes(DualStack);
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
