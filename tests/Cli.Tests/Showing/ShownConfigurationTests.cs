using System.Text.Json;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Tests.Showing;

public sealed class ShownConfigurationTests
{
    private const string WithSecrets = """
        router-id: 10.255.0.1
        key-chains:
          core:
            - {id: 1, algorithm: hmac-sha-256, secret: &first hunter2-hunter2-hunter2-hunter2-xx}  # was: hunter1
            - {id: 2, algorithm: hmac-sha-256, secret-hex: "68756e7465723368756e74657233"}
          secret:
            - {id: 3, algorithm: md5, secret-file: old.key}
        areas:
          0:
            interfaces:
              eth0: {description: *first, authentication: {mode: extended, key-chain: core}}
              eth1: {authentication: {mode: simple, password: hunter4}}
              eth2: {authentication: {mode: cryptographic, key-chain: secret}}
        """;

    private const string Plain = """
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas:
          0.0.0.0:
            interfaces:
              "*": &quick {type: point-to-point, hello-interval: 250ms, dead-interval: 1, description: "it's: #1, ü"}
              eth1: {<<: *quick, cost: 7, description: "010"}
              eth2:
        protocols: [ospfv2, ospfv3]
        """;

    [Fact]
    public void No_secret_is_shown_not_even_by_an_alias_or_in_a_comment()
    {
        Assert.NotNull(Read(WithSecrets).Value);
        var shown = ShownConfiguration.Of("r.yaml", WithSecrets, "r");

        Assert.All([shown.Yaml, shown.Json], text => Assert.DoesNotMatch("hunter|68756e", text));
        Assert.Contains("secret-file: old.key", shown.Yaml);
    }

    [Fact]
    public void A_file_whose_secrets_are_hidden_cannot_be_applied_by_mistake()
    {
        var errors = Read(ShownConfiguration.Of("r.yaml", WithSecrets, "r").Yaml).Diagnostics.Where(it => it.IsError).ToList();
        Assert.All(["`secret` is empty", "`secret-hex`", "`password` is empty"], cause =>
            Assert.Contains(errors, error => error.Message.Contains(cause)));
    }

    [Fact]
    public void What_is_shown_reads_as_the_same_router()
    {
        var original = Read(Plain);
        Assert.True(original.Value is not null, string.Join('\n', original.Diagnostics));
        Assert.Equal(original.Value, Read(ShownConfiguration.Of("r.yaml", Plain, "r").Yaml).Value);
    }

    [Fact]
    public void In_json_a_number_is_a_number_and_text_stays_text()
    {
        var json = JsonElement.Parse(ShownConfiguration.Of("r.yaml", Plain, "r").Json);
        var link = json.GetProperty("areas").GetProperty("0.0.0.0").GetProperty("interfaces").GetProperty("eth1");

        Assert.Equal(7, link.GetProperty("cost").GetInt32());
        Assert.Equal("010", link.GetProperty("description").GetString());
        Assert.Equal("250ms", link.GetProperty("hello-interval").GetString());
    }

    private static Reading<RouterConfiguration> Read(string text) =>
        ConfigurationReader.Read("r.yaml", text, _ => new("sixteen-bytes-xx"u8.ToArray(), null), DateTimeOffset.UnixEpoch);
}
