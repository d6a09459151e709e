using System.Text.Json;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Tests.Authentication;

/// <summary>The packets of auth.json, which a separate implementation computed.</summary>
public class VectorTests
{
    private static readonly Dictionary<string, Vector> Vectors = Load();

    public static TheoryData<string> All => [.. Vectors.Keys];

    public static TheoryData<string> Sound => [.. Vectors.Where(row => row.Value.Verdict == Verdict.Ok).Select(row => row.Key)];

    [Theory]
    [MemberData(nameof(All))]
    public void Every_vector_gives_its_verdict(string name)
    {
        var vector = Vectors[name];
        using var authenticator = Signing.AuthenticatorOf(vector.Mode, vector.Key);

        Assert.Equal(vector.Verdict, authenticator.Judge(vector.Packet, vector.Source));
    }

    [Theory]
    [MemberData(nameof(Sound))]
    public void Signing_reproduces_every_sound_vector_byte_for_byte(string name)
    {
        var vector = Vectors[name];
        using var authenticator = Signing.AuthenticatorOf(vector.Mode, vector.Key);
        Assert.True(PacketHeader.TryRead(vector.Packet, out var header));
        var sender = new Sender(header.RouterId, header.Area, vector.Source, header.Instance);

        var signed = authenticator.Sign(Signing.Hello, sender, vector.Key, vector.Sequence);

        Assert.Equal(name == "an LLS block after the digest" ? vector.Packet[..^12] : vector.Packet, signed);
        Assert.Equal(Verdict.Ok, authenticator.Verify(signed, header, vector.Source, Signing.Now, out var proof));
        Assert.Equal(new(vector.Sequence, vector.Key.Rank, vector.Key.Secret.Fingerprint()), proof);
    }

    [Theory]
    [InlineData("40-byte secret, the two ends disagree", "`key-preparation: rfc2104`")]
    [InlineData("signed without the protocol ID", "no protocol ID")]
    [InlineData("signed with OSPFv3's protocol ID", "protocol ID 1")]
    [InlineData("source repeated through Apad", "repeated through Apad")]
    [InlineData("key id differs above its low byte", "`id: 265`")]
    public void A_vector_that_is_a_near_miss_is_named(string name, string words) =>
        Assert.Contains(words, Explain(Vectors[name]), StringComparison.Ordinal);

    [Theory]
    [InlineData("received from another source address")]
    [InlineData("boot count raised in transit")]
    [InlineData("digest cut short")]
    public void A_vector_that_was_tampered_with_gets_no_hint(string name) => Assert.Null(Explain(Vectors[name]));

    private static string? Explain(Vector vector)
    {
        Assert.True(PacketHeader.TryRead(vector.Packet, out var header));
        return NearMisses.Explain(vector.Packet, header, vector.Source, [vector.Key]);
    }

    private static Dictionary<string, Vector> Load()
    {
        using var stream = typeof(VectorTests).Assembly.GetManifestResourceStream("auth.json")!;
        using var document = JsonDocument.Parse(stream);
        return document.RootElement.GetProperty("vectors").EnumerateArray().ToDictionary(row => Text(row, "name"), row => new Vector(
            Named<AuthenticationMode>(row, "mode"),
            Signing.KeyOf(Named<Algorithm>(row, "algorithm"), Text(row, "secret"), row.GetProperty("key-id").GetUInt32()) with
            {
                Preparation = Named<KeyPreparation>(row, "key-preparation"),
            },
            Ipv4Address.Parse(Text(row, "source")),
            new(Convert.ToUInt64(Text(row, "sequence"), 16)),
            Convert.FromHexString(Text(row, "packet")),
            Named<Verdict>(row, "verdict")));
    }

    private static string Text(JsonElement row, string name) => row.GetProperty(name).GetString()!;

    private static T Named<T>(JsonElement row, string name)
        where T : struct, Enum => Enum.GetValues<T>().Single(value => value.Name() == Text(row, name));

    private sealed record Vector(
        AuthenticationMode Mode, Key Key, Ipv4Address Source, SequenceNumber Sequence, byte[] Packet, Verdict Verdict);
}
