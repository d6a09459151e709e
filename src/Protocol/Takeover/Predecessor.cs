using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Takeover;

/// <summary>
/// Another OSPF daemon on this host, as its packets show it. They tell all that a restarting router would have stored, whichever
/// program sends them, and whether Pawl's configuration would speak as it does.
/// </summary>
public sealed class Predecessor(RouterConfiguration configuration, Instant since)
{
    /// <summary>Long enough to hear a BFD session, which has no part in the Hellos.</summary>
    private static readonly TimeSpan LeastListening = TimeSpan.FromSeconds(2);

    private readonly OverheardBfd _bfd = new();
    private readonly Dictionary<(RoutingProtocol, InterfaceName), OverheardInterface> _interfaces = [];
    private readonly SortedSet<string> _unconfigured = new(StringComparer.Ordinal);
    private Dictionary<int, Link> _links = [];
    private List<InterfacePlan> _plans = [];

    /// <summary>It has sent a grace-LSA, and so is about to end.</summary>
    public bool HasAskedForGrace => _interfaces.Values.Any(heard => heard.GraceEndsAt is not null);

    /// <summary>It has told its neighbors that it is gone, as BIRD does where it may not restart gracefully.</summary>
    public bool HasSaidGoodbye => _interfaces.Values.Any(heard => heard.HasSaidGoodbye);

    /// <summary>The links on which it speaks.</summary>
    public IEnumerable<string> Links => _interfaces.Where(it => it.Value.Hello is not null).Select(it => it.Key.Item2.Link).Distinct();

    public void SetLinks(ValueList<Link> links)
    {
        _links = links.ToDictionary(link => link.Index);
        Dictionary<EdgeName, ValueList<Link>> host = new() { [EdgeName.Default] = links };
        Dictionary<InterfaceName, VirtualPath> noPaths = [];
        _plans = [.. configuration.Protocols()
            .SelectMany(protocol => InterfacePlan.For(configuration.For(protocol), host, noPaths).Values)];
    }

    /// <param name="isOutgoing">This host sent it, or forwarded it.</param>
    public void Hear(int linkIndex, in Datagram datagram, bool isOutgoing, Moment now)
    {
        if (!_links.TryGetValue(linkIndex, out var link) || !PacketHeader.TryRead(datagram.Payload.Span, out var header))
            return;

        var source = datagram.Source;
        var isVirtual = PacketHeader.VirtualSender(datagram) is not null;
        var plans = _plans.FindAll(plan => plan.Protocol.Transport == source.Family);
        var plan = plans.Find(it => it.Link?.Index == linkIndex && it.Spec?.Identity.Instance == header.Instance);
        var isFromThisHost = isOutgoing && (isVirtual ? _links.Values.Any(it => Has(it, source)) : Has(link, source) || IsOf(plan, source));
        if (isOutgoing != isFromThisHost)
            return;

        var hello = header.Type == PacketType.Hello ? header.ReadBody(datagram.Payload.Span) as Hello : null;
        if (isVirtual && plan?.Area != AreaId.Backbone)
        {
            // A virtual link's packets do not name its far end, but for those that come from there and for Hellos.
            var peers = isOutgoing ? hello?.Neighbors : [header.RouterId];
            var candidates = plans.FindAll(it => VirtualLinkName.Read(it.Name.Link) is { } name && peers?.Contains(name.Peer) != false);
            foreach (var candidate in candidates)
                Of(candidate).Hear(candidate, header, datagram, isOutgoing, isCertain: peers is not null, now);
        }
        else if (plan is not null && (!isOutgoing || IsOf(plan, source)))
        {
            Of(plan).Hear(plan, header, datagram, isOutgoing, isCertain: true, now);
        }
        else if (isOutgoing && hello is { Neighbors.Count: > 0 } && plans.Count > 0)
        {
            _unconfigured.Add($"It has neighbors on {link.Name}, from {source} in instance {header.Instance}, and Pawl would not.");
        }
    }

    /// <inheritdoc cref="OverheardBfd.Hear"/>
    public void HearBfd(int linkIndex, in Datagram datagram, Instant now) => _bfd.Hear(linkIndex, datagram, now);

    /// <summary>It is too early to say that all is well.</summary>
    public bool IsListening(Instant now) => now - since < LeastListening || Unheard(now) is [_, ..];

    /// <summary>The neighbors whose BFD session would fall when the daemon ends, and take the adjacency with it.</summary>
    public List<RestartNeighbor> WatchedByBfd(Instant now) => Adjacent().FindAll(neighbor =>
        _plans.Find(plan => (plan.Protocol, plan.Name) == (neighbor.Protocol, neighbor.Interface))?.Link is { } link
        && _bfd.IsUp(link.Index, _interfaces[(neighbor.Protocol, neighbor.Interface)].AddressOf(neighbor.RouterId), now));

    /// <summary>The interfaces on which nothing has been heard yet, and may still be.</summary>
    public List<string> Unheard(Instant now) =>
    [
        .. from plan in _plans
           where plan.Spec is not null && now - since < (plan.Settings.BetweenHellos() * 2) + TimeSpan.FromSeconds(1)
           where !Of(plan).IsHeard
           select plan.Protocol.Label(plan.Name.Link),
    ];

    /// <summary>Each reason why an adjacency would not outlast the change of daemons.</summary>
    public List<string> Obstacles() =>
    [
        .. from heard in _interfaces
           where heard.Value.Obstacle is not null
           select $"On {heard.Key.Item1.Label(heard.Key.Item2.Link)} {heard.Value.Obstacle}.",
        .. _unconfigured,
    ];

    public List<RestartNeighbor> Adjacent() =>
    [
        .. from heard in _interfaces
           from neighbor in heard.Value.Adjacent()
           select new RestartNeighbor(heard.Key.Item2, neighbor, heard.Key.Item1),
    ];

    /// <summary>Call it once the daemon has ended.</summary>
    public Handover Inherit(Instant now)
    {
        var restarts = Adjacent().GroupBy(neighbor => neighbor.Protocol, (protocol, neighbors) =>
        {
            var ends = neighbors.Select(neighbor => _interfaces[(protocol, neighbor.Interface)].GraceEndsAt).ToList();
            var wasAnnounced = ends.TrueForAll(end => end > now);
            var left = wasAnnounced ? ends.Min(end => end!.Value - now) : TimeSpan.FromSeconds(configuration.GracefulRestart.Period);
            return new InheritedRestart(protocol, [.. neighbors], left, wasAnnounced);
        });
        var ids = _interfaces.Where(heard => heard.Value.Hello is { InterfaceId: not 0 })
            .Select(heard => new InheritedId(heard.Key.Item1, heard.Key.Item2, heard.Value.Hello!.InterfaceId));

        // Packets in fragments go unheard. The slack is small because a daemon that comes back starts from the clock.
        const uint Slack = 3;
        var counter = Highest(heard => heard.Counter);
        var bootCount = Highest(heard => heard.BootCount);
        var firstCounter = counter == 0 ? 0 : uint.CreateSaturating((ulong)counter + Slack);
        return new([.. restarts], [.. ids], firstCounter, uint.CreateSaturating(bootCount + 1L));
    }

    private static bool Has(Link link, IpAddress address) => link.AddressesOf(address.Family).Any(own => own.Local == address);

    private static bool IsOf(InterfacePlan? plan, IpAddress source) => plan?.Spec?.Identity.Address.Local == source;

    private uint Highest(Func<OverheardInterface, uint> number) => _interfaces.Values.Select(number).DefaultIfEmpty().Max();

    private OverheardInterface Of(InterfacePlan plan) => _interfaces.GetValueOrDefault((plan.Protocol, plan.Name))
        ?? (_interfaces[(plan.Protocol, plan.Name)] = new(configuration.RouterId));
}
