namespace Pawl.Interop.Tests.Rig;

/// <summary>A key, with the names that it has in Pawl's configuration.</summary>
public sealed record TestKey(uint Id = 1, Algorithm Algorithm = Algorithm.HmacSha256, string? Secret = "sesame-1")
{
    public string? SecretFile { get; init; }

    public string? SecretHex { get; init; }

    public string? SecretEnv { get; init; }

    public KeyDirection? Direction { get; init; }

    public KeyPreparation? KeyPreparation { get; init; }

    public DateTime? SendFrom { get; init; }

    public DateTime? SendUntil { get; init; }

    public DateTime? AcceptUntil { get; init; }

    /// <summary>A time from now, in UTC and in whole seconds, as configurations give it.</summary>
    public static DateTime In(int seconds) => DateTime.UnixEpoch.AddSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds() + seconds);

    public TestKey FromFile(string path) => this with { Secret = null, SecretFile = path };

    public Key ToKey() => new(new(Id), Algorithm, Protocol.Authentication.Secret.FromText(Secret!));
}

/// <summary>How an interface authenticates.</summary>
public sealed record Keying(AuthenticationMode Mode, params TestKey[] Keys)
{
    public static readonly Keying None = new(AuthenticationMode.None);

    /// <summary>Only Pawl takes it.</summary>
    public Keying? AlsoAccept { get; init; }

    public static Keying Cryptographic(params TestKey[] keys) => new(AuthenticationMode.Cryptographic, keys is [] ? [new()] : keys);

    public static Keying Extended(params TestKey[] keys) => new(AuthenticationMode.Extended, keys is [] ? [new()] : keys);

    /// <summary><c>none</c>, <c>simple</c>, or the name of an algorithm under <c>cryptographic</c>.</summary>
    public static Keying Named(string name) => name switch
    {
        "none" => None,
        "simple" => new(AuthenticationMode.Simple, new TestKey(Algorithm: Algorithm.None)),
        _ => Cryptographic(new TestKey(7, Enum.GetValues<Algorithm>().Single(algorithm => algorithm.Name() == name))),
    };

    public Keying And(Keying alsoAccepted) => this with { AlsoAccept = alsoAccepted };

    public Authenticator Authenticator(RoutingProtocol protocol = RoutingProtocol.Ospfv2) =>
        new(new(Mode, new("test", [.. Keys.Select(key => key.ToKey())])), protocol);
}
