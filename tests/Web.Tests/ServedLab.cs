using System.Text;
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

    public string Write(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Returns when the lab has converged.</summary>
    public async Task Start(string[] environment, params string[] arguments)
    {
        string[] command = ["lab", "--serve", "--http", "127.0.0.1:0", "--state", Path.Combine(Folder, "state"), .. arguments];
        Process = new(["env", .. environment, await PawlExecutable.Locate(), .. command]);
        await Process.Says("The page is at");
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

    [GeneratedRegex(@"The page is at (\S+)")]
    private static partial Regex Address();
}
