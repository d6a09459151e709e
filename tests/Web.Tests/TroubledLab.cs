namespace Pawl.Web.Tests;

/// <summary>A lab in which much is wrong, and whose routers have names of 17 characters.</summary>
public sealed class TroubledLab() : SharedLab(Network, converges: false)
{
    public const string Amsterdam = "amsterdam-core-01";
    public const string Frankfurt = "frankfurt-core-02";
    public const string Markup = "<img src=x onerror=alert(1)>";

    /// <summary>With its dead interval of 60 s, the lab waits for over two minutes before it gives up on converging.</summary>
    private const string Network = $$$"""
        key-chains:
          good: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-1}]
          typo: [{id: 1, algorithm: hmac-sha-256, secret: only-for-this-lab-2}]
          old: [{id: 9, algorithm: hmac-sha-256, secret: only-for-this-lab-3, send-until: 2020-01-01T00:00:00Z}]
        authentication: {mode: extended, key-chain: good}
        routers:
          {{{Amsterdam}}}:
            router-id: 10.255.0.1
            defaults: &usual {type: point-to-point, hello-interval: 1, dead-interval: 10, retransmit-interval: 1}
            kernel: {filter: [{deny: 10.255.0.2/32, description: "{{{Markup}}}"}]}
            areas:
              0:
                interfaces:
                  lo: {passive: true}
                  upper: {cost: 5, description: "{{{Markup}}}"}
                  lower: {cost: 20}
                  secret: {}
                  open: &open {authentication: {mode: none}}
                  weak: &weak {authentication: {mode: cryptographic, key-chain: old}}
          {{{Frankfurt}}}:
            router-id: 10.255.0.2
            defaults: *usual
            areas: {0: {interfaces: {lo: {passive: true}, upper: {cost: 50}, lower: {cost: 7}, timer: {} } } }
          stockholm-edge-03:
            router-id: 10.255.0.3
            defaults: *usual
            areas: {0: {interfaces: {secret: {authentication: {mode: extended, key-chain: typo} } } } }
          marseille-edge-04:
            router-id: 10.255.0.4
            defaults: *usual
            areas: {0: {interfaces: {timer: {dead-interval: 60}, open: *open, weak: *weak} } }
        links:
          upper: { {{{Amsterdam}}}/upper: 10.0.1.1/24, {{{Frankfurt}}}/upper: 10.0.1.2/24}
          lower: { {{{Amsterdam}}}/lower: 10.0.2.1/24, {{{Frankfurt}}}/lower: 10.0.2.2/24}
          secret: { {{{Amsterdam}}}/secret: 10.0.3.1/24, stockholm-edge-03/secret: 10.0.3.3/24}
          timer: { {{{Frankfurt}}}/timer: 10.0.4.2/24, marseille-edge-04/timer: 10.0.4.4/24}
          open: { {{{Amsterdam}}}/open: 10.0.5.1/24, marseille-edge-04/open: 10.0.5.4/24}
          weak: { {{{Amsterdam}}}/weak: 10.0.6.1/24, marseille-edge-04/weak: 10.0.6.4/24}
        """;
}
