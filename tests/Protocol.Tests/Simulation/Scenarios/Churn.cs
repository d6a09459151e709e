using Pawl.Protocol.Lsas;
using Pawl.Protocol.Packets;
using Pawl.Protocol.V2;

namespace Pawl.Protocol.Tests.Simulation.Scenarios;

/// <summary>Changes to the database that give no neighbor a reason to leave Full.</summary>
internal sealed class Churn(Network network)
{
    private readonly Timeline _time = network.Time;
    private uint _unique;

    public void Routes()
    {
        var speaker = _time.Pick(network.Speakers);
        var metric = _time.Pick(1u, 10u, 10u, 20u, Lsa.Unreachable);
        var behind = new RouterId(speaker.Owner.Value + 0x0100_0000);

        // A few prefixes are fought over. The others are said once, so that no later instance makes up for a lost one.
        var prefix = _time.Chance(0.5) ? new Prefix(new(0xAC10_0000 + ((uint)_time.Random.Next(4) << 8)), 24) : Unique();
        switch (_time.Random.Next(10))
        {
            case < 3 when speaker.Advertised.Where(lsa => lsa.Key.Type != LsaType.Router).ToList() is [_, ..] lsas:
                speaker.Withdraw(_time.Pick(lsas).Key);
                break;
            case 3:
                speaker.Summary(_time.Chance(0.2) ? _time.Pick(network.Segments).Prefix : prefix, metric);
                break;
            case 4:
                speaker.BoundaryRouter(behind, metric);
                speaker.External(prefix, metric, _time.Chance(0.5), from: behind);
                break;
            case 5:
                var host =
                    new Ipv4Address(_time.Pick(_time.Pick(network.Segments).Prefix.Address.ToIpv4().Value, 0xAC10_0000) + _time.Pick(1u, 99u));
                speaker.External(prefix, metric, _time.Chance(0.5), forwarding: host);
                break;
            case 6 when _time.Chance(0.3):
                for (var i = _time.Random.Next(40); i > 0; i--)
                    speaker.External(Unique(), 20);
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
        var (key, body) = _time.Random.Next(3) switch
        {
            0 => (LsaKey.OfRouter(router.Id), RouterLsa.Body(RouterBits.None, [RouterLink.Stub(Unique(), 1)])),
            1 => (new(LsaType.Network, _time.Pick(router.Ports).Address, router.Id), NetworkLsa.Body(new(0xFFFF_FF00), [router.Id])),
            _ => (new LsaKey(LsaType.External, Unique().Address.ToIpv4(), router.Id), ExternalLsa.Body(new(0xFFFF_FF00), true, 1)),
        };
        _time.Log(speaker, $"injects {key} {sequence}");
        speaker.Inject(Lsa.Create(key, OspfOptions.External, sequence, body).AgedBy(_time.Pick(0, 1000, 3590)));
    }

    public void MalformedLsa()
    {
        var speaker = _time.Pick(network.Speakers);
        var key = new LsaKey((LsaType)_time.Pick(0, 1, 3, 5, 6, 200), Unique().Address.ToIpv4(), speaker.Owner);
        speaker.Send(new LinkStateUpdate([Lsa.Create(key, OspfOptions.External, LsaSequence.Initial, new byte[_time.Pick(0, 4, 6)])]));
    }

    private Prefix Unique() => new(new(0x6400_0000 + (++_unique << 8)), 24);
}
