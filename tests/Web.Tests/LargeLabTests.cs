namespace Pawl.Web.Tests;

public sealed class LargeLabTests
{
    private const int Routers = 60;
    private const int Region = 10;
    private const string Timers = "{type: point-to-point, hello-interval: 2, dead-interval: 40, retransmit-interval: 2}";

    [Fact]
    public async Task Among_sixty_routers_the_drained_one_shows_and_any_can_be_found()
    {
        await using var lab = new ServedLab();
        var starting = lab.Start([], lab.Write("lab.yaml", Network()));
        await using var browser = await Browser.Open();
        await starting;
        await lab.Command("drain", "--router", "router-37");
        await browser.Page.GotoAsync(lab.Page);
        await browser.Reads("#figures", "60 routers", "1 alarm");
        await browser.Draws(".alarmed", "router-37");

        await browser.Tab("Alarms");
        await browser.Reads("#table", "drained", "router-37");
        await browser.TourTabs("sixty");

        await browser.Tab("Neighbors");
        await browser.Enter("#find", "router-37");
        await browser.Reads("#selection", "Name router-37", "router-36", "router-38", "drained");
        await browser.Reads("#table", "router-37 eth0 router-38", "router-37 eth1 router-36");
        await browser.Counts("tbody tr", 2);
        await browser.Screenshot("sixty-found");
    }

    /// <summary>A ring of six rings.</summary>
    private static string Network()
    {
        var all = Enumerable.Range(0, Routers).ToList();
        var cables = all.Select(router => (A: router, B: (router / Region * Region) + ((router + 1) % Region), Device: "eth"))
            .Concat(all.Where(router => router % Region == 0).Select(core => (A: core, B: (core + Region) % Routers, Device: "core")));
        string[] lines =
        [
            "key-chains: {lab: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab}]}",
            "authentication: {mode: extended, key-chain: lab}",
            "routers:",
            .. all.Select(router => $"  router-{router}: {{router-id: 10.255.0.{router + 1}, defaults: {Timers}, areas: "
                + $"{{0: {{interfaces: {{lo: {{passive: true}}, eth*: {{}}{(router % Region == 0 ? ", core*: {}" : "")} }} }} }} }}"),
            "links:",
            .. cables.Select((cable, number) => $"  link-{cable.A}-{cable.B}: "
                + $"{{router-{cable.A}/{cable.Device}0: 10.0.{number}.1/24, router-{cable.B}/{cable.Device}1: 10.0.{number}.2/24}}"),
        ];
        return string.Join('\n', lines);
    }
}
