using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;
using Pawl.Protocol.V3;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>Changes to the database that give no neighbor a reason to leave Full.</summary>
internal sealed class Churn(Network network)
{
    private readonly Timeline _time = network.Time;
    private uint _unique;

    public void Routes()
    {
        var speaker = _time.Pick(network.Speakers);
        var family = speaker.Protocol.Family;
        var metric = _time.Pick(1u, 10u, 10u, 20u, Lsa.Unreachable);
        var behind = new RouterId(speaker.Owner.Value + 0x0100_0000);

        // A few prefixes are fought over. The others are said once, so that no later instance makes up for a lost one.
        var prefix = _time.Chance(0.5) ? new Prefix(new(0xAC10_0000 + ((uint)_time.Random.Next(4) << 8)), 24).In(family) : Unique(family);
        switch (_time.Random.Next(10))
        {
            case < 3 when speaker.Advertised.Where(IsRoute).ToList() is [_, ..] lsas:
                speaker.Withdraw(_time.Pick(lsas).Key);
                break;
            case 3:
                speaker.Summary(_time.Chance(0.2) ? _time.Pick(network.Segments).Prefix.In(family) : prefix, metric);
                break;
            case 4:
                speaker.BoundaryRouter(behind, metric);
                speaker.External(prefix, metric, _time.Chance(0.5), from: behind);
                break;
            case 5:
                var subnet = _time.Pick(_time.Pick(network.Segments).Prefix.Address.ToIpv4().Value, 0xAC10_0000);
                var host = new Ipv4Address(subnet + _time.Pick(1u, 99u)).In(family);
                speaker.External(prefix, metric, _time.Chance(0.5), forwarding: host);
                break;
            case 6 when _time.Chance(0.3):
                for (var i = _time.Random.Next(40); i > 0; i--)
                    speaker.External(Unique(family), 20);
                break;
            default:
                speaker.External(prefix, metric, _time.Chance(0.5));
                break;
        }
    }

    public void Cost()
    {
        var port = _time.Pick([.. network.Ports]);
        port.Settings = port.Settings with { Cost = RandomNetwork.Cost(_time) };
    }

    /// <summary>An LSA from an earlier life of a router, which it must outbid or flush. Some force its number to wrap.</summary>
    public void StaleLsa()
    {
        var (router, speaker) = (_time.Pick(network.Routers), _time.Pick(network.Speakers));
        var sequence = new LsaSequence(_time.Pick(LsaSequence.Initial.Value + 1, _time.Random.Next(), int.MaxValue - 1, int.MaxValue));
        var (key, body) = speaker.Protocol == RoutingProtocol.Ospfv2 ? StaleV2(router) : StaleV3(router[speaker.Protocol], speaker);
        _time.Log(speaker, $"injects {key} {sequence}");
        speaker.Inject(speaker.Create(key, body, sequence).AgedBy(_time.Pick(0, 1000, 3590)));
    }

    public void MalformedLsa()
    {
        var speaker = _time.Pick(network.Speakers);
        var isV2 = speaker.Protocol == RoutingProtocol.Ospfv2;
        var type = isV2
            ? (LsaType)_time.Pick(0, 1, 3, 5, 6, 200)
            : _time.Pick(LsaType.Router, LsaType.Summary, LsaType.AsbrSummary, LsaType.External, LsaType.Link, LsaType.IntraAreaPrefix);
        var key = new LsaKey(type, Unique().Address.ToIpv4(), speaker.Owner);
        byte[] body = isV2 ? new byte[_time.Pick(0, 4, 6)] : [.. Enumerable.Repeat(byte.MaxValue, _time.Pick(0, 6, 8))];
        speaker.Send(new LinkStateUpdate([speaker.Create(key, body)]));
    }

    private static bool IsRoute(Lsa lsa) => lsa.Key.Type is LsaType.Summary or LsaType.AsbrSummary or LsaType.External;

    private (LsaKey, byte[]) StaleV2(SimulatedRouter router) => _time.Random.Next(3) switch
    {
        0 => (LsaKey.OfRouter(router.Id), RouterLsa.Body(RouterBits.None, [RouterLink.Stub(Unique(), 1)])),
        1 => (new(LsaType.Network, _time.Pick(router.Ports).Address, router.Id), NetworkLsa.Body(new(0xFFFF_FF00), [router.Id])),
        _ => (new(LsaType.External, Unique().Address.ToIpv4(), router.Id), ExternalLsa.Body(new(0xFFFF_FF00), true, 1)),
    };

    /// <summary>It has an ID that the router uses for some LSA now, or one that it does not use.</summary>
    private (LsaKey, byte[]) StaleV3(SimulatedInstance router, Speaker speaker)
    {
        var (prefix, options) = (Unique(router.Protocol.Family), V3Options.Of(router.Protocol));
        var id = new LinkStateId(_time.Pick(0u, 0u, 3u, speaker.LinkToPeer?.Far ?? 0));
        var own = new LsaKey(LsaType.Router, id, router.Id);
        return _time.Random.Next(5) switch
        {
            0 => (own, V3RouterLsa.Body(RouterBits.None, options, [])),
            1 => (own with { Type = LsaType.Network }, NetworkLsa.Body(default, [router.Id])),
            2 => (own with { Type = LsaType.IntraAreaPrefix }, IntraAreaPrefixLsa.Body(own with { Id = default }, [new(prefix)])),
            3 => (new(LsaType.Link, id, speaker.Peer.Owner), LinkLsa.Body(1, options, speaker.Gateway, [new(prefix)])),
            _ => (own with { Type = LsaType.External }, V3ExternalLsa.Body(prefix, new(true, 1, default, 0))),
        };
    }

    private Prefix Unique(IpFamily family = IpFamily.Ipv4) => new Prefix(new(0x6400_0000 + (++_unique << 8)), 24).In(family);
}
