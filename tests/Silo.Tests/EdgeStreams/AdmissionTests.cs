using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Google.Protobuf;
using Grpc.Core;
using Pawl.Interfaces.Edges;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Trust;
using Pawl.Transport.Wire;
using Proto = Pawl.Transport.Wire.Proto;

namespace Pawl.Silo.Tests.EdgeStreams;

public sealed class AdmissionTests : StreamTest
{
    private static readonly Identity West = TestAuthority.Edge("west");
    private static readonly Identity East = TestAuthority.Edge("east");

    [Theory]
    [InlineData(RefusalReason.NoCertificate, null)]
    [InlineData(RefusalReason.Untrusted, null)]
    [InlineData(RefusalReason.Expired, null)]
    [InlineData(RefusalReason.WrongRole, null)]
    [InlineData(RefusalReason.WrongName, "the certificate of edge east was used for edge west")]
    [InlineData(RefusalReason.Version, "edge west speaks protocol versions 8 to 9, and the silo 1 to 1")]
    public async Task A_refusal_is_counted_and_logged_and_leaves_the_true_edge_alone(RefusalReason reason, string? told)
    {
        var (silo, _, remote) = await Connect();
        var stranger = Own(new ScriptedEdge(silo, reason switch
        {
            RefusalReason.NoCertificate => null,
            RefusalReason.Untrusted => OtherCa.Certificate(West),
            RefusalReason.Expired => Ca.Certificate(West, untilDay: -1),
            RefusalReason.WrongRole => Ca.Certificate(Identity.Silo),
            RefusalReason.WrongName => Ca.Certificate(East),
            _ => Ca.Certificate(West),
        }));

        var refusal = await Assert.ThrowsAsync<RpcException>(() => stranger.Greet("west", reason == RefusalReason.Version ? 8u : 1, 9));

        if (told is not null)
            Assert.Equal(told, refusal.Status.Detail);
        Assert.Equal([reason], silo.Credentials.Refusals.Counts.Where(pair => pair.Value > 0).Select(pair => pair.Key));
        Assert.Equal(1, silo.Log.Count($"Warning: Refused 127.0.0.1: {reason.Name()} (1 so far)"));
        await AssertAnswers(remote);
    }

    [Fact]
    public async Task A_newer_edge_is_welcomed_with_the_highest_shared_version() =>
        Assert.Equal(EdgeProtocol.HighestVersion, await Own(new ScriptedEdge(await StartSilo(), Ca.Certificate(West))).Greet("west", 1, 9));

    /// <summary>The scripted edge dials none of them.</summary>
    [Theory]
    [InlineData(256)]
    [InlineData(257)]
    public async Task An_edge_is_told_of_256_silos_at_most(int count)
    {
        var silo = await StartSilo();
        var edge = Own(new ScriptedEdge(silo, Ca.Certificate(West)));
        await edge.Greet("west");

        silo.Connections.SetSilos([.. Enumerable.Range(0, count).Select(n => IPAddress.Parse($"127.1.{n / 200}.{(n % 200) + 1}"))]);

        Assert.Equal(256, Assert.Single(await edge.Read()).Silos.Addresses.Count);
    }

    [Fact]
    public async Task An_edge_refuses_a_silo_of_another_CA_and_says_so_once()
    {
        var silo = await StartSilo(ca: OtherCa);
        var relay = Own(new Relay(silo.EndPoint));
        var edge = StartEdge(relay.EndPoint);

        await Eventually.True(() => relay.Accepted > 3);

        Assert.Contains("this edge refuses it as untrusted", Assert.Single(edge.Log.Lines));
        Assert.Equal(0, edge.Uplinks.Connected);
    }

    [Fact]
    public async Task An_edge_refuses_a_server_with_an_edges_certificate()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var edge = StartEdge((IPEndPoint)listener.LocalEndpoint);
        using var accepted = await listener.AcceptTcpClientAsync(Cancellation);
        await using var tls = new SslStream(accepted.GetStream());

        var context = SslStreamCertificateContext.Create(Ca.Certificate(East), null, offline: true);
        await Record.ExceptionAsync(() => tls.AuthenticateAsServerAsync(new() { ServerCertificateContext = context }, Cancellation));

        await edge.Log.Shows("wrong-role: the certificate is that of edge east, not of a silo");
    }

    [Fact]
    public async Task An_edge_that_a_silo_does_not_trust_is_told_where_to_look()
    {
        File.AppendAllText(Ca.Folder.Authorities, OtherCa.Pem);
        var edge = StartEdge((await StartSilo(ca: OtherCa)).EndPoint);

        await edge.Log.Shows("as a silo does that refuses this edge's certificate; its log says why");
    }

    [Fact]
    public async Task The_CA_can_be_changed_without_a_restart()
    {
        var (silo, edge, first) = await Connect();

        File.AppendAllText(Ca.Folder.Authorities, OtherCa.Pem);
        Ca.Install(Identity.Silo, OtherCa.Issue(Identity.Silo));
        Ca.Install(West, OtherCa.Issue(West));
        silo.Credentials.Reload();
        edge.Credentials.Reload();
        await AssertAnswers(first);

        File.WriteAllText(Ca.Folder.Authorities, OtherCa.Pem);
        await AssertAnswers(await silo.Edge(otherThan: first));
        await Assert.ThrowsAsync<EdgeUnavailableException>(() => first.Call(Endless, Cancellation));
    }

    [Theory]
    [InlineData(Role.Silo)]
    [InlineData(Role.Edge)]
    public async Task Either_side_ends_a_stream_whose_peer_it_has_stopped_trusting(Role side)
    {
        using var ownFiles = new TestAuthority();
        File.WriteAllText(ownFiles.Folder.Authorities, Ca.Pem + OtherCa.Pem);
        File.AppendAllText(Ca.Folder.Authorities, OtherCa.Pem);
        ownFiles.Install(Identity.Silo, OtherCa.Issue(Identity.Silo));
        var silo = await StartSilo(ca: ownFiles);
        var edge = StartEdge(silo.EndPoint);
        var waiting = (await silo.Edge()).Call(Endless, Cancellation);

        File.WriteAllText((side == Role.Silo ? ownFiles : Ca).Folder.Authorities, (side == Role.Silo ? OtherCa : Ca).Pem);

        await Assert.ThrowsAsync<EdgeUnavailableException>(waiting.Soon);
        await (side == Role.Silo ? silo.Log : edge.Log).Shows("was taken out of");
    }

    [Fact]
    public async Task The_edge_port_serves_only_the_stream_and_no_other_port_serves_it()
    {
        var silo = await StartSilo();
        using var client = ScriptedEdge.Client(silo, Ca.Certificate(West));

        Assert.Equal("other", await client.GetStringAsync(new Uri(silo.PlainUrl, "/other"), Cancellation));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync($"https://{silo.EndPoint}/other", Cancellation)).StatusCode);
        using var body = new ByteArrayContent([]) { Headers = { ContentType = new("application/grpc") } };
        var plain = await client.PostAsync(new Uri(silo.PlainUrl, EdgeProtocol.Open.FullName), body, Cancellation);
        Assert.Equal(HttpStatusCode.NotFound, plain.StatusCode);
    }

    [Theory]
    [InlineData("not protobuf")]
    [InlineData("no answer")]
    [InlineData("never made")]
    [InlineData("without a known reply")]
    [InlineData("prefix longer")]
    [InlineData("link name")]
    [InlineData("instance")]
    [InlineData("negative")]
    [InlineData("IP cannot carry")]
    [InlineData("too many parts")]
    [InlineData("maximum configured message size")]
    public async Task Garbage_breaks_only_the_stream_that_it_came_on(string garbage)
    {
        var (silo, _, sound) = await Connect();
        var east = Own(new ScriptedEdge(silo, Ca.Certificate(East)));
        await east.Greet("east");
        var call = (await silo.Edge("east")).Call(Endless, Cancellation);

        await Record.ExceptionAsync(() => east.Send(Garbage(garbage)));

        Assert.Contains(garbage, (await Assert.ThrowsAsync<EdgeUnavailableException>(call.Soon)).Message);
        await Eventually.True(() => silo.Connections.All.Count == 1);
        await AssertAnswers(sound);
        Assert.Equal(0, silo.Log.Count("Error: "));
    }

    private static byte[] Garbage(string kind) => kind switch
    {
        "not protobuf" => [0x0A, 0x7F, 1, 2, 3],
        "no answer" => [0x0A, 0],
        "never made" => Message(new() { Id = 2, Detached = new() }),
        "without a known reply" => Message(new() { Id = 1 }),
        "prefix longer" => Links(new() { Name = "eth0", Addresses = { new Proto.LinkAddress { Length = 33 } } }),
        "link name" => Links(new() { Name = "west/eth0" }),
        "instance" => Message(new() { Id = 1, LinkView = new() }),
        "negative" => Links(new() { Name = "eth0", Mtu = -1 }),
        "IP cannot carry" => Message(new() { Id = 1, Inbound = new() { Datagrams = { new Proto.Datagram { Ttl = 256 } } } }),
        "too many parts" =>
            Links(new() { Name = "eth0", Addresses = { Enumerable.Repeat(new Proto.LinkAddress(), EdgeProtocol.MaxObjects) } }),
        _ => new byte[EdgeProtocol.MaxMessageSize + 1],
    };

    private static byte[] Links(Proto.Link link) =>
        Message(new() { Id = 1, LinkView = new() { Instance = ByteString.CopyFrom(new byte[16]), Links = { link } } });

    private static byte[] Message(Proto.Answer answer) =>
        new Proto.FromEdge { Frames = { new Proto.EdgeFrame { Answer = answer } } }.ToByteArray();
}
