namespace Pawl.Protocol.Authentication;

/// <summary>One way in which a sender may compute a digest otherwise than a configured key says, and the words for it.</summary>
/// <param name="Finding">Completes "The digest verifies with".</param>
internal sealed record NearMiss(Func<DigestRecipe, DigestRecipe> Change, string Finding, string Remedy)
{
    private const int Md5SecretLength = 16;
    private const ushort Ospfv3ProtocolId = 1;
    private const ushort Ospfv2ProtocolId = 3;

    /// <summary>FRR before 9.1 appends OSPFv3's ID in its host's byte order.</summary>
    private const ushort SwappedProtocolId = 0x0100;

    private static readonly (string Name, byte[] Bytes)[] Endings =
    [
        ("newline (CRLF)", [.. "\r\n"u8]),
        ("newline", [.. "\n"u8]),
        ("carriage return", [.. "\r"u8]),
        ("space", [.. " "u8]),
    ];

    /// <summary>Departures from RFC 7474 §6, or from RFC 7166 §4.4.</summary>
    public static IReadOnlyList<NearMiss> OfProtocolId(RoutingProtocol protocol) => protocol == RoutingProtocol.Ospfv2
        ?
        [
            Departure(protocol, recipe => recipe with { ProtocolId = null }, "no protocol ID after the secret", "3"),
            Departure(protocol, recipe => recipe with { ProtocolId = Ospfv3ProtocolId }, "protocol ID 1 (OSPFv3's)", "3"),
        ]
        :
        [
            new(
                recipe => recipe with { ProtocolId = SwappedProtocolId },
                "the protocol ID's two bytes swapped, as FRR before 9.1 computes it",
                "Upgrade FRR to 9.1 or later. Until then it can run OSPFv3 with Pawl only without authentication."),
            Departure(protocol, recipe => recipe with { ProtocolId = null }, "no protocol ID after the secret", "1"),
            Departure(protocol, recipe => recipe with { ProtocolId = Ospfv2ProtocolId }, "protocol ID 3 (OSPFv2's)", "1"),
        ];

    public static IReadOnlyList<NearMiss> OfApad(RoutingProtocol protocol) =>
    [
        Departure(
            protocol, recipe => recipe with { Source = SourceInApad.Repeated }, "the source address repeated through Apad", "it once"),
        Departure(protocol, recipe => recipe with { Source = SourceInApad.Absent }, "no source address in Apad", "one"),
    ];

    public static NearMiss OfKeyId(Key key, KeyId sent) => new(
        recipe => recipe,
        $"the secret of key {key.Id}, but the packet names key id {sent}",
        $"Give that key `id: {sent}` here, or key id {key.Id} at the sender.");

    public static NearMiss OfAlgorithm(Key key, Algorithm used) => new(
        recipe => recipe with { Algorithm = used },
        $"`algorithm: {used.Name()}`",
        $"Set that on key {key.Id}, or change the sender's algorithm.");

    /// <summary>FRR's ospfd prepares a key as BIRD does, and its ospf6d as the RFC does.</summary>
    public static NearMiss OfPreparation(Key key, RoutingProtocol protocol) => key.Preparation == KeyPreparation.Rfc5709
        ? new(
            recipe => recipe with { Preparation = KeyPreparation.Rfc2104 },
            $"`key-preparation: rfc2104`, as {(protocol == RoutingProtocol.Ospfv2 ? "BIRD and FRR compute" : "BIRD computes")} it",
            $"Add that to key {key.Id}.")
        : new(
            recipe => recipe with { Preparation = KeyPreparation.Rfc5709 },
            $"`key-preparation: rfc5709`, as {(protocol == RoutingProtocol.Ospfv2 ? "the RFC computes" : "the RFC and FRR compute")} it",
            $"Set that on key {key.Id}.");

    /// <summary>What an editor, a shell or a fixed buffer does to a secret, at either end of the link.</summary>
    public static IEnumerable<NearMiss> OfSecret(Key key, Algorithm used)
    {
        var secret = key.Secret.Reveal().ToArray();
        foreach (var (name, ending) in Endings)
        {
            if (secret.EndsWith(ending))
            {
                yield return Using(
                    secret[..^ending.Length], $"the secret without its trailing {name}", $"Remove that from the secret of key {key.Id}.");
            }

            yield return Using(
                [.. secret, .. ending], $"a trailing {name} after the secret", $"Remove that from the sender's copy of key {key.Id}.");
        }

        // Keyed MD5 cuts at 16 anyway. A sender that keeps a C string in those 16 bytes has room for only 15.
        var cut = used == Algorithm.Md5 ? Md5SecretLength - 1 : Md5SecretLength;
        if (secret.Length > cut)
        {
            yield return Using(
                secret[..cut],
                used == Algorithm.Md5 ? $"the secret cut at {cut} bytes" : $"the secret cut at {cut} bytes, as an MD5 secret is",
                $"Give the sender the whole secret, or cut that of key {key.Id} likewise.");
        }
    }

    /// <summary>A fault of the sender's. OSPFv2 has another mode that avoids it; both of OSPFv3's modes have one digest.</summary>
    private static NearMiss Departure(RoutingProtocol protocol, Func<DigestRecipe, DigestRecipe> change, string found, string right) =>
        protocol == RoutingProtocol.Ospfv2
            ? new(change, $"{found}, where RFC 7474 has {right}", "Update the sender, or use `mode: cryptographic` at both ends.")
            : new(change, $"{found}, where RFC 7166 has {right}", "Update the sender: no setting here makes up for it.");

    private static NearMiss Using(byte[] secret, string finding, string remedy) =>
        new(recipe => recipe with { Secret = new(secret) }, finding, remedy);
}
