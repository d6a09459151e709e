using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Pawl.Web.Tests;

/// <summary><c>pawl lab --serve</c> on a port of the loopback that the system chooses.</summary>
internal sealed partial class ServedLab : IAsyncDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    public string Folder { get; } = Directory.CreateTempSubdirectory("pawl-").FullName;

    public Child Process { get; private set; } = null!;

    /// <summary>As the lab printed it, with any token that it made up.</summary>
    public string Page { get; private set; } = "";

    public string Origin => new Uri(Page).GetLeftPart(UriPartial.Authority);

    public string Token => Page.Split('=')[1];

    public async Task Cut(string link, bool isCut = true)
    {
        var body = JsonSerializer.Serialize(new { link, cut = isCut });
        Assert.Equal(200, (await Send("POST", "/api/v1/lab/cut", body, $"Authorization: Bearer {Token}")).Status);
    }

    /// <summary>Runs a command against the lab, and returns its output.</summary>
    public async Task<string> Command(params string[] arguments) =>
        (await PawlExecutable.Run([.. arguments, "--state", Path.Combine(Folder, "state")])).Expect(0).Output;

    public string Write(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Returns when the lab has converged.</summary>
    public async Task Start(string[] environment, params string[] arguments)
    {
        await Launch(environment, arguments);
        await Says("The lab is running");
    }

    /// <summary>Returns when the lab has printed its address.</summary>
    public async Task Launch(string[] environment, params string[] arguments)
    {
        // Started again, it takes the port that it had.
        var address = Process is null ? "127.0.0.1:0" : new Uri(Page).Authority;
        if (Process is not null)
            await Process.DisposeAsync();
        string[] command = ["lab", "--serve", "--http", address, "--state", Path.Combine(Folder, "state"), .. arguments];
        Process = new(["env", .. environment, await PawlExecutable.Locate(), .. command]);
        await Says("The page is at");
        Page = Address().Match(Process.Log).Groups[1].Value;
    }

    /// <param name="headers">Each as <c>Name: value</c>.</param>
    public async Task<(int Status, string Text)> Send(string method, string path, string? json = null, params string[] headers)
    {
        using var request = new HttpRequestMessage(new(method), Origin + path);
        request.Content = json is null ? null : new StringContent(json, Encoding.UTF8, "application/json");
        foreach (var header in headers.Select(header => header.Split(": ", 2)))
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        using var response = await _http.SendAsync(request, TestContext.Current.CancellationToken);
        return ((int)response.StatusCode, await response.Content.ReadAsStringAsync(TestContext.Current.CancellationToken));
    }

    public async ValueTask DisposeAsync()
    {
        _http.Dispose();
        var log = Process?.Log ?? "";
        if (Process is not null)
            await Process.DisposeAsync();
        Directory.Delete(Folder, recursive: true);
        Assert.DoesNotContain("   at ", log);
    }

    /// <summary>Sixty routers can take minutes to start on a busy machine.</summary>
    private async Task Says(string text)
    {
        await Wait.Until(() => Process.Log, log => log.Contains(text) || Process.HasExited, TimeSpan.FromMinutes(4));
        Assert.False(Process.HasExited, Process.Log);
    }

    [GeneratedRegex(@"The page is at (\S+)")]
    private static partial Regex Address();
}
