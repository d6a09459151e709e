using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Origination;

/// <summary>RFC 6987: when a router asks not to be used for transit.</summary>
internal sealed class StubRouter(Instant startedAt)
{
    public const ushort MaxLinkMetric = 0xFFFF;

    private bool _isStarting = true;

    public bool IsDrained { get; set; }

    public Instant NextWake { get; private set; } = Instant.Never;

    /// <summary>
    /// After a failover, the <c>on-start</c> period goes on only if the router-LSA in the journal shows that it was still running.
    /// </summary>
    public void Resume(Lsa predecessor)
    {
        List<GraphLink> links = [];
        predecessor.Format.AddLinks(predecessor, links);
        _isStarting &= links.TrueForAll(link => link.Cost == MaxLinkMetric);
    }

    /// <summary>Skips the <c>on-start</c> period. A graceful restart does, because it is meant to move no traffic.</summary>
    public void SkipStart() => _isStarting = false;

    public bool Tick(StubRouterSettings settings, Instant now)
    {
        var endsAt = startedAt + TimeSpan.FromSeconds(settings.OnStart);
        _isStarting &= now < endsAt;
        NextWake = _isStarting ? endsAt : Instant.Never;
        return _isStarting || IsDrained || settings.Always;
    }
}
