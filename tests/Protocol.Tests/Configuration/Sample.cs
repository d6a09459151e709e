using System.Text;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Protocol.Tests.Configuration;

/// <summary>Small router files that differ in one part, and what the reader makes of them.</summary>
internal static class Sample
{
    public static readonly DateTimeOffset Now = new(2027, 3, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>The keys start on line 4.</summary>
    public static string WithKeys(string mode, params string[] keys) => $$$"""
        router-id: 10.255.0.1
        key-chains:
          main:
        {{{string.Join('\n', keys.Select(key => $"    - {key}"))}}}
        authentication: {mode: {{{mode}}}, key-chain: main}
        areas: {0: {interfaces: {eth0: }} }
        """;

    public static string WithSecret(string setting, string mode = "extended", string algorithm = "hmac-sha-256") =>
        WithKeys(mode, $"id: 1\n      algorithm: {algorithm}\n      {setting}");

    /// <summary>The entries start on line 6, column 7.</summary>
    public static string WithInterfaces(params string[] entries) => $$"""
        router-id: 10.255.0.1
        authentication: {mode: none}
        areas:
          0:
            interfaces:
        {{string.Join('\n', entries.Select(entry => $"      {entry}"))}}
        """;

    public static string Key(long id, string more = "") => $"{{id: {id}, algorithm: hmac-sha-256, secret: s{id}, {more}}}";

    public static SecretContent NoSecrets(SecretReference reference) => new(null, "it does not exist");

    /// <param name="stored">What every file and variable holds.</param>
    public static Reading<RouterConfiguration> Read(string text, string? stored = null) =>
        ConfigurationReader.Read("r.yaml", text, stored is null ? NoSecrets : _ => new(Encoding.UTF8.GetBytes(stored), null), Now);

    public static T Clean<T>(this Reading<T> reading)
        where T : class
    {
        Assert.Empty(reading.Diagnostics);
        return Assert.IsType<T>(reading.Value);
    }

    public static Diagnostic OnlyError<T>(this Reading<T> reading, string words)
        where T : class => Only(reading, words, isError: true);

    public static Diagnostic OnlyWarning<T>(this Reading<T> reading, string words)
        where T : class => Only(reading, words, isError: false);

    public static InterfaceSettings Settings(this RouterConfiguration router, string name = "eth0") =>
        router.Match(InterfaceName.Parse(name))!.Value.Rule.Settings;

    public static bool Passes(this RouteFilter filter, Prefix prefix) => filter.Judge(new(prefix, "ospfv2")).Passes;

    public static Key FirstKey(this RouterConfiguration router) => router.Settings().Authentication.Chain.Keys[0];

    private static Diagnostic Only<T>(Reading<T> reading, string words, bool isError)
        where T : class
    {
        var diagnostic = Assert.Single(reading.Diagnostics);
        Assert.Contains(words, diagnostic.Message);
        Assert.Equal((isError, isError), (diagnostic.IsError, reading.Value is null));
        return diagnostic;
    }
}
