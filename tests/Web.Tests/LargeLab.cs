namespace Pawl.Web.Tests;

/// <summary>Sixty routers in a ring of six rings.</summary>
public sealed class LargeLab() : SharedLab(Network())
{
    private const int Routers = 60;
    private const int Region = 10;
    private const string Timers = "{type: point-to-point, hello-interval: 2, dead-interval: 40, retransmit-interval: 2}";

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
