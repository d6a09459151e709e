using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Silo.Tests.Management;

public sealed class ConfigurationDiffTests
{
    private const string Before = """
        router-id: 10.255.0.1
        key-chains: {ring: [{id: 1, algorithm: hmac-sha-256, secret: planted}]}
        areas:
          0:
            interfaces:
              eth0: {cost: 10, authentication: {mode: extended, key-chain: ring}}
              eth1: {authentication: {mode: simple, password: sesame}}
        """;

    [Theory]
    [InlineData("cost: 10", "cost: 10, priority: 1")]
    [InlineData("cost: 10", "cost: 25", "areas 0.0.0.0 interfaces eth0 cost: 10 -> 25")]
    [InlineData("cost: 10", "cost: 10, protocols: [ospfv2, ospfv3]", "areas 0.0.0.0 interfaces eth0 (ospfv3): added")]
    [InlineData("planted", "another", "key-chains ring keys 1 secret: changed")]
    [InlineData("sesame", "another", "key-chains password of eth1 keys 0 secret: changed",
        "areas 0.0.0.0 interfaces eth1 authentication secret: changed")]
    [InlineData("key-chain: ring", "key-chain: ring, also-accept: [{mode: none}, {mode: cryptographic, key-chain: ring}]",
        "areas 0.0.0.0 interfaces eth0 authentication also-accept: [] -> [none, cryptographic ring]")]
    [InlineData("eth0", "eth2", "areas 0.0.0.0 interfaces eth0: removed", "areas 0.0.0.0 interfaces eth2: added")]
    public void Each_change_is_one_line_that_shows_no_secret(string old, string replacement, params string[] lines) =>
        Assert.Equal(lines, ConfigurationDiff.Between(Read(Before), Read(Before.Replace(old, replacement))));

    [Theory]
    [InlineData("kernel: {filter: [{deny: 1.0.0.0/8}, {permit: any}]}", "kernel: {filter: [{permit: any}, {deny: 1.0.0.0/8}]}")]
    [InlineData(
        "static-routes: [{prefix: 1.0.0.0/8}, {prefix: 1.0.0.0/8, distance: 5}]",
        "static-routes: [{prefix: 1.0.0.0/8}, {prefix: 1.0.0.0/8, distance: 6}]")]
    public void A_change_among_items_with_the_same_prefixes_is_seen(string old, string next) =>
        Assert.Single(ConfigurationDiff.Between(Read($"{Before}\n{old}"), Read($"{Before}\n{next}")));

    private static RouterConfiguration Read(string text) => new ConfigurationSource("test", text, []).Read(DateTimeOffset.UnixEpoch).Value!;
}
