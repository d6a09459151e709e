using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;

namespace Pawl.Web.Tests;

public sealed class HttpTests
{
    private const string Token = "0123456789abcdef";
    private const string Bearer = $"Authorization: Bearer {Token}";
    private const string Cut = """{"link": "lan", "cut": true}""";

    [Fact]
    public async Task Over_tcp_only_the_token_changes_anything_and_mistakes_are_explained()
    {
        await using var lab = new ServedLab();
        await lab.Start(["PAWL_LOG_FORMAT=json", "PAWL_LOG_LEVEL=info", "DOTNET_GCHeapHardLimit=0x20000000"],
            "--http-token-file", lab.Write("token", $"{Token}\n"));
        await EveryChangeNeedsTheToken(lab);
        await OtherOriginsGetNothing(lab);
        Assert.DoesNotContain("\"cut\":true", (await lab.Send("GET", "/api/v1/lab/links")).Text);
        await MistakesAreExplained(lab);
        await TheIconIsWhereBrowsersLookForIt(lab);
        await BodiesAreBounded(lab);

        lab.Write("token", "fedcba9876543210");
        Assert.Equal(401, (await lab.Send("POST", "/api/v1/lab/cut", Cut, Bearer)).Status);
        Assert.Equal(200, (await lab.Send("POST", "/api/v1/lab/cut", Cut, "Authorization: Bearer fedcba9876543210")).Status);
        Assert.Contains("\"cut\":true", (await lab.Send("GET", "/api/v1/lab/links")).Text);
        lab.Write("token", "");
        Assert.Contains("read-only", (await lab.Send("POST", "/api/v1/lab/cut", Cut, "Authorization: Bearer ")).Text);

        var taken = await PawlExecutable.Run("lab", "--serve", "--http", new Uri(lab.Origin).Authority);
        Assert.StartsWith("Cannot listen on 127.0.0.1:", Assert.Single(taken.Expect(1).Error.Trim().Split('\n')));

        var ended = (await lab.Process.Stop(Signal.Terminate)).Expect(0);
        Assert.DoesNotContain(Token, ended.Text);
        Assert.Contains(
            ended.Error.Trim().Split('\n').Select(line => JsonNode.Parse(line)!),
            line => ((string?)line["event"], (string?)line["neighbor"], (string?)line["to"]) == ("neighbor-changed", "10.255.0.4", "full"));
    }

    [Fact]
    public async Task A_connection_beyond_256_is_closed_and_counted_until_others_end()
    {
        await using var lab = new ServedLab();
        await lab.Launch(["DOTNET_GCHeapHardLimit=0x20000000"]);
        var sockets = Enumerable.Range(0, 257).Select(_ => new Socket(SocketType.Stream, ProtocolType.Tcp)).ToList();
        List<bool> served = [];
        foreach (var socket in sockets)
            served.Add(await IsServed(socket, new Uri(lab.Origin).Port));
        sockets.ForEach(socket => socket.Dispose());

        Assert.Equal([.. Enumerable.Repeat(true, 256), false], served);
        await Wait.Until(Scrape, text => text.Contains("\nkestrel_rejected_connections_total"));

        async Task<string> Scrape()
        {
            try
            {
                return (await lab.Send("GET", "/metrics")).Text;
            }
            catch (HttpRequestException stillFull)
            {
                return stillFull.Message;
            }
        }
    }

    [Theory]
    [InlineData("A=", "--http 8080", "--http takes IP:PORT")]
    [InlineData("A=", "--http 127.0.0.1", "--http takes IP:PORT")]
    [InlineData("A=", "--http ::1", "--http takes IP:PORT")]
    [InlineData("A=", "--http ::1:8080", "--http takes IP:PORT")]
    [InlineData("A=", "--http [::1]", "--http takes IP:PORT")]
    [InlineData("A=", "--http localhost:8080", "--http takes IP:PORT")]
    [InlineData("A=", "--http-token-file token", "--http-token-file needs --http")]
    [InlineData("A=", "--http 127.0.0.1:0 --http-token-file /nonexistent", "it does not exist")]
    [InlineData("PAWL_HTTP_TOKEN=sesame", "--http 127.0.0.1:0", "at least 16")]
    [InlineData("PAWL_LOG_FORMAT=xml", "--http 127.0.0.1:0", "must be text or json")]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT=sesame@127.0.0.1:4317", "--http 127.0.0.1:0", "OTEL_EXPORTER_OTLP_ENDPOINT must be a URL")]
    [InlineData("OTEL_TRACES_EXPORTER=zipkin", "--http 127.0.0.1:0", "must be otlp or none")]
    public async Task A_wrong_setting_is_a_usage_error_that_shows_no_secret(string variable, string options, string message)
    {
        var refused = await Child.Try(["env", variable, await PawlExecutable.Locate(), "lab", "--serve", .. options.Split(' ')]);
        Assert.Contains(message, refused.Expect(2).Error);
        Assert.DoesNotContain("sesame", refused.Text);
    }

    [Theory]
    [InlineData("[127.0.0.1]:0", "http://127.0.0.1:")]
    [InlineData("[::1]:0", "http://[::1]:")]
    public async Task An_address_of_either_family_may_stand_in_brackets_as_a_manifest_writes_it(string address, string url)
    {
        await using var lab = new Child("env", "PAWL_LOG_LEVEL=info", await PawlExecutable.Locate(), "lab", "--serve", "--http", address);

        await lab.Says($"Serving HTTP at {url}");
    }

    private static async Task EveryChangeNeedsTheToken(ServedLab lab)
    {
        var paths = JsonNode.Parse((await lab.Send("GET", "/api/v1/openapi.json")).Text)!["paths"]!.AsObject();
        var operations = paths.SelectMany(
            path => path.Value!.AsObject(), (path, operation) => (Method: operation.Key.ToUpperInvariant(), path.Key));
        var changes = operations.Where(operation => operation.Method != "GET").ToList();
        Assert.Contains(("POST", "/api/v1/apply"), changes);
        foreach (var (method, path) in changes)
        {
            Assert.Equal(401, (await lab.Send(method, path, Cut)).Status);
            Assert.Equal(401, (await lab.Send(method, $"{path}?token={Token}", Cut, $"Authorization: Bearer {Token[..^1]}")).Status);
        }

        foreach (var (_, path) in operations.Except(changes))
        {
            var reply = await lab.Send("GET", $"{path}?router=west&prefix=10.255.0.4&link=lan&down=10.255.0.4");
            Assert.Equal((path, 200), (path, reply.Status));
        }
    }

    private static async Task OtherOriginsGetNothing(ServedLab lab)
    {
        string[] marks = ["Origin: http://other.example", "Origin: null", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"];
        foreach (var mark in marks)
            Assert.Equal(403, (await lab.Send("POST", "/api/v1/lab/cut", Cut, Bearer, mark)).Status);
        Assert.Equal(403, (await lab.Send("OPTIONS", "/api/v1/lab/cut", null, "Origin: http://other.example")).Status);
        Assert.Equal(403, (await lab.Send("GET", "/api/v1/routes", null, "Host: rebound.example")).Status);
        Assert.Equal(200, (await lab.Send("GET", "/api/v1/routes", null, "Host: [::1]:80")).Status);
        Assert.Equal(200, (await lab.Send("GET", "/healthz", null, "Host: probe.example")).Status);
    }

    private static async Task<bool> IsServed(Socket socket, int port)
    {
        var cancellation = TestContext.Current.CancellationToken;
        await socket.ConnectAsync(IPAddress.Loopback, port, cancellation);
        try
        {
            await socket.SendAsync("GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray(), cancellation);
            return await socket.ReceiveAsync(new byte[1024], cancellation) > 0;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    private static async Task BodiesAreBounded(ServedLab lab)
    {
        var largest = """{"link": "lan", "cut": false}""".PadRight(32 << 20);
        Assert.Equal(200, (await lab.Send("POST", "/api/v1/lab/cut", largest, Bearer)).Status);
        var refused = await lab.Send("POST", "/api/v1/lab/cut", $"{largest} ", Bearer, "Expect: 100-continue");
        Assert.Equal((413, true), (refused.Status, refused.Text.Contains("larger than 32 MiB")));
        await Wait.Until(() => lab.Send("GET", "/metrics"), reply => reply.Text.Contains("""pawl_api_refusals_total{status="413"} 1"""));
    }

    private static async Task TheIconIsWhereBrowsersLookForIt(ServedLab lab) =>
        Assert.Equal((200, (await lab.Send("GET", "/page/icon.svg")).Text), await lab.Send("GET", "/favicon.ico"));

    private static async Task MistakesAreExplained(ServedLab lab)
    {
        (string Method, string Path, string? Body, int Status, string Words)[] mistakes =
        [
            ("GET", "/api/v1/topology", null, 400, "Name a router"),
            ("GET", "/api/v1/topology?router=nobody", null, 404, "There is no router nobody"),
            ("GET", "/api/v2/routes", null, 404, "nothing at this path"),
            ("GET", "/page/..%2Fpawl.dll", null, 404, "no such file"),
            ("POST", "/api/v1/lab/cut", """{"link": "none", "cut": true}""", 404, "no link"),
            ("POST", "/api/v1/lab/cut", "{", 400, "openapi.json"),
            ("POST", "/api/v1/lab/cut", null, 400, "openapi.json"),
            ("POST", "/api/v1/clear/neighbor?router=west", "{}", 400, "message"),
            ("POST", "/api/v1/apply", "{}", 400, "message"),
            ("POST", "/api/v1/lab/replay", """{"link": "lan", "packet": -1}""", 404, "Choose another"),
            ("PUT", "/api/v1/routes", "{}", 405, "openapi.json"),
        ];
        foreach (var (method, path, body, status, words) in mistakes)
        {
            var reply = await lab.Send(method, path, body, Bearer);
            Assert.True(reply.Status == status && reply.Text.Contains(words), $"{method} {path} {body}: {reply}");
        }
    }
}
