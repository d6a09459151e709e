using Microsoft.Playwright;
using Pawl.Web.Tests;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Pawl.Web.Tests;

/// <summary>The machine's Chromium, started once for all tests that need it. It can resolve no name.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Resolver = "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 10.0.1.2";

    private static readonly Lazy<Task<IPlaywright>> Driver = new(Playwright.CreateAsync);
    private static readonly Lazy<Task<IBrowser>> Usual = new(() => Launch(Prerequisites.Program("chromium")));

    public static Task<IBrowser> Shared => Usual.Value;

    public static async Task<IBrowser> Launch(string executable) => await (await Driver.Value).Chromium.LaunchAsync(new()
    {
        ExecutablePath = executable,
        Args = ["--disable-gpu", "--disable-quic", "--no-proxy-server", $"--host-resolver-rules={Resolver}"],
    });

    public async ValueTask DisposeAsync()
    {
        if (Usual.IsValueCreated)
            await (await Shared).DisposeAsync();
        if (Driver.IsValueCreated)
            (await Driver.Value).Dispose();
    }
}
