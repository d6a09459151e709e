using System.Security.Cryptography;
using BenchmarkDotNet.Attributes;
using Pawl.Benchmarks.Peers;
using Pawl.Protocol.Authentication;
using static Pawl.Protocol.Values.RoutingProtocol;

namespace Pawl.Benchmarks;

/// <summary>An update under <c>extended</c> with HMAC-SHA-256.</summary>
public class Packets : IDisposable
{
    private static readonly Key Key = new(new(1), Algorithm.HmacSha256, Secret.FromText("a secret for the benchmark"));
    private static readonly Sender Sender = new(new(2), AreaId.Backbone, new(2));

    private readonly Authenticator _authenticator = new(new(AuthenticationMode.Extended, new("chain", [Key])));
    private readonly IncrementalHash _bare = IncrementalHash.CreateHMAC(HashAlgorithmName.SHA256, Key.Secret.Reveal());
    private readonly byte[] _digest = new byte[32];
    private LinkStateUpdate _update = new([]);
    private byte[] _packet = [];

    [Params(1, 39)]
    public int Externals { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _update = new([.. Enumerable.Range(0, Externals).Select(number => Lsas.External(Ospfv2, Sender.RouterId, number))]);
        _packet = Sign();
        if (Verify() != Verdict.Ok)
            throw new InvalidOperationException("The packet does not verify.");
    }

    [Benchmark(Baseline = true)]
    public int BareHmac()
    {
        _bare.AppendData(_packet);
        return _bare.GetHashAndReset(_digest);
    }

    [Benchmark]
    public Verdict Verify() => PacketHeader.TryRead(_packet, out var header)
        ? _authenticator.Verify(_packet, header, Sender.Address, DateTimeOffset.UnixEpoch, out _)
        : Verdict.Malformed;

    [Benchmark]
    public byte[] Sign() => _authenticator.Sign(_update, Sender, Key, new(1));

    [Benchmark]
    public PacketBody? Decode() =>
        PacketHeader.TryRead(_packet, out var header) ? header.ReadBody(_packet) : null;

    public void Dispose()
    {
        _authenticator.Dispose();
        _bare.Dispose();
        GC.SuppressFinalize(this);
    }
}
