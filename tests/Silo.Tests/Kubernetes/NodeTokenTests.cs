using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Pawl.Kubernetes.Api;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Tests.EdgeStreams;
using Pawl.Silo.Tests.Kubernetes.StandIn;
using Pawl.Silo.Tests.Trust;
using Pawl.Transport.Trust;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class NodeTokenTests : StreamTest
{
    private static readonly TimeSpan Never = TimeSpan.FromHours(1);
    private static readonly TimeSpan Often = TimeSpan.FromMilliseconds(20);

    private TestApi _api = null!;
    private TestSilo _silo = null!;

    private TokenIssuer Tokens => _api.Server.Tokens;

    private int Reviews => _api.Server.Requests.Count("create", "tokenreviews");

    private string TokenFile => Path.Combine(Ca.Folder.Root, "token");

    [Fact]
    public async Task An_edge_with_only_a_token_speaks_for_its_node_beside_one_with_a_certificate()
    {
        await Start(Never);
        var token = Good("east");

        var edge = StartNode("east", token);
        StartEdge(_silo.EndPoint);

        await AssertAnswers(await _silo.Edge("east"));
        await AssertAnswers(await _silo.Edge("west"));
        Assert.DoesNotContain(token, string.Concat(_silo.Log.Lines.Concat(edge.Log.Lines)) + edge.Credentials.Token);
    }

    [Theory]
    [InlineData("another node", RefusalReason.WrongName, "the token of edge east was used for edge west")]
    [InlineData("another audience", RefusalReason.BadToken, "Kubernetes does not accept the token")]
    [InlineData("unchecked audience", RefusalReason.BadToken, "not for the audience `pawl`")]
    [InlineData("another account", RefusalReason.BadToken, "that of system:serviceaccount:pawl:default, not of")]
    [InlineData("another namespace", RefusalReason.BadToken, "that of system:serviceaccount:shop:pawl-edge, not of")]
    [InlineData("no node", RefusalReason.BadToken, "bound to no node")]
    [InlineData("expired", RefusalReason.BadToken, "Kubernetes does not accept the token")]
    [InlineData("another cluster", RefusalReason.BadToken, "Kubernetes does not accept the token")]
    [InlineData("no permission", RefusalReason.UnreviewedToken, "lacks the permission")]
    public async Task A_token_is_refused_for(string fault, RefusalReason reason, string logged)
    {
        await Start(Never);
        Tokens.IgnoresAudiences = fault == "unchecked audience";
        _api.Server.Requests.Allows = _ => fault != "no permission";

        var edge = StartNode("west", fault switch
        {
            "another node" => Good("east"),
            "another audience" or "unchecked audience" => Tokens.Issue("pawl-edge", TokenIssuer.Own, "west"),
            "another account" => Tokens.Issue("default", "pawl", "west"),
            "another namespace" => Tokens.Issue("pawl-edge", "pawl", "west", space: "shop"),
            "no node" => Tokens.Issue("pawl-edge", "pawl"),
            "expired" => Tokens.Issue("pawl-edge", "pawl", "west", seconds: -5),
            "another cluster" => new TokenIssuer().Issue("pawl-edge", "pawl", "west"),
            _ => Good("west"),
        });

        await _silo.Log.Shows(logged);
        await edge.Log.Shows("No stream to silo");
        Assert.True(_silo.Credentials.Refusals[reason] > 0);
        Assert.Empty(_silo.Connections.All);
    }

    [Fact]
    public async Task A_peer_with_neither_certificate_nor_token_is_refused_without_a_review()
    {
        await Start(Never);

        await Assert.ThrowsAsync<Grpc.Core.RpcException>(() => Own(new ScriptedEdge(_silo, null)).Greet("west"));

        Assert.Equal((1, 0), (_silo.Credentials.Refusals[RefusalReason.NoCertificate], Reviews));
    }

    [Fact]
    public async Task A_silo_outside_Kubernetes_takes_no_token()
    {
        _silo = await StartSilo();

        StartNode("west", new TokenIssuer().Issue("pawl-edge", "pawl", "west"));

        await _silo.Log.Shows("no-certificate");
    }

    [Fact]
    public async Task A_token_is_never_shown_to_a_silo_of_another_CA()
    {
        await Start(Never, OtherCa);

        await StartNode("west", Good("west")).Log.Shows("this edge refuses it as untrusted");

        Assert.Equal(0, Reviews);
    }

    [Fact]
    public async Task A_rotated_token_keeps_the_stream_and_a_revoked_one_ends_it()
    {
        await Start(Often);
        var (first, second) = (Good("west"), Good("west"));
        var edge = StartNode("west", first);
        var stream = await _silo.Edge();

        Rotate(edge, second);
        await AssertAnswers(stream);
        Tokens.Revoke(first);
        var reviews = Reviews;
        await Eventually.True(() => Reviews > reviews + 25);
        await AssertAnswers(stream);

        Tokens.Revoke(second);
        await _silo.Log.Shows("the edge sent no good token for 10 reviews");
        Rotate(edge, Good("west"));
        await AssertAnswers(await _silo.Edge(otherThan: stream));
    }

    [Fact]
    public async Task A_stream_cannot_be_kept_open_with_another_nodes_token()
    {
        await Start(Often);
        var edge = StartNode("west", Good("west"));
        await _silo.Edge();

        Rotate(edge, Good("east"));

        await _silo.Log.Shows("the edge sent the token of node east");
    }

    [Fact]
    public async Task While_no_review_can_be_had_streams_go_on_and_only_a_known_token_gets_back_in()
    {
        await Start(Often);
        var token = Good("west");
        var edge = StartNode("west", token);
        var stream = await _silo.Edge();

        _api.Server.Requests.Allows = _ => false;
        var reviews = Reviews;
        await Eventually.True(() => Reviews > reviews + 25);
        await _api.Server.Stop();
        await AssertAnswers(stream);

        await edge.Stop();
        edge = StartNode("west", Good("west"));
        await edge.Log.Shows("unreviewed-token");
        Rotate(edge, token);
        await AssertAnswers(await _silo.Edge(otherThan: stream));
    }

    [Fact]
    public async Task One_address_cannot_flood_the_API_server_or_crowd_out_another()
    {
        await Start(Never);
        using var gate = new TokenAuthenticator(new TokenReviewer(_api.Client, _api.Settings), _silo.Credentials, TimeProvider.System);
        var forged = $"Bearer {new TokenIssuer().Issue("pawl-edge", "pawl", "west")}";

        await Task.WhenAll(Enumerable.Range(0, 200).Select(_ => gate.Admit(forged, new(IPAddress.Loopback, 1))));

        Assert.InRange(Reviews, 1, 50);
        Assert.NotNull((await gate.Admit($"Bearer {Good("west")}", IPEndPoint.Parse("127.0.0.2:1"))).Session);
    }

    [Theory]
    [InlineData("")]
    [InlineData("a.b")]
    [InlineData("e30.W10.e30")]
    [InlineData("e30.eyJleHAiOiJ4In0.e30")]
    [InlineData("e30.e30.e30\nX-Other: 1")]
    public void A_file_that_holds_no_token_is_named_and_not_quoted(string text)
    {
        File.WriteAllText(TokenFile, text);

        var refusal = Assert.Throws<CredentialsException>(
            () => Credentials.LoadNode(Ca.Folder.Root, new("west"), TokenFile, new RecordedLog()));

        Assert.Equal(
            $"{TokenFile}: it holds no whole token. Mount a projected volume with a `serviceAccountToken` there.", refusal.Message);
    }

    private string Good(string node) => Tokens.Issue("pawl-edge", "pawl", node);

    private async Task Start(TimeSpan interval, TestAuthority? ca = null)
    {
        _api = Own(await TestApi.Start());
        var reviewer = new TokenReviewer(_api.Client, _api.Settings);
        _silo = Own(new TestSilo(
            (ca ?? Ca).Install(Identity.Silo), new(IPAddress.Loopback, 0), services => services.AddSingleton(provider =>
            new TokenAuthenticator(reviewer, provider.GetRequiredService<Credentials>(), TimeProvider.System)
            {
                ReviewInterval = interval,
            })));
        await _silo.Start();
    }

    private TestEdge StartNode(string name, string token)
    {
        File.WriteAllText(TokenFile, token);
        return Own(new TestEdge(Ca.Folder.Root, name, [$"{_silo.EndPoint}"], tokenFile: TokenFile));
    }

    private void Rotate(TestEdge edge, string token)
    {
        File.WriteAllText(TokenFile, token);
        edge.Credentials.Reload();
    }
}
