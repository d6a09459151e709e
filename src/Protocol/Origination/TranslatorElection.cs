using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>RFC 3101 §3.1: the NSSAs that this router translates for.</summary>
internal sealed class TranslatorElection
{
    /// <summary>When it stops for each; never while it is elected.</summary>
    private Dictionary<AreaId, Instant> _terms = [];

    public bool HasAny => _terms.Count > 0;

    public Instant NextWake { get; private set; } = Instant.Never;

    public bool Translates(AreaId area) => _terms.ContainsKey(area);

    public void Hold(InternalRoutes inside, Instant now)
    {
        Dictionary<AreaId, Instant> terms = [];
        foreach (var (id, area) in inside.Areas.Where(area => inside.Standpoint.IsBorder && area.Value.Root.Settings.Type == AreaType.Nssa))
        {
            // One that is deposed goes on for a while, so that its successor's LSAs arrive before its own are gone.
            var end = IsElected(inside, area)
                ? Instant.Never
                : Instant.Earliest(_terms.GetValueOrDefault(id, now), now + TimeSpan.FromSeconds(area.Root.Settings.TranslatorStability));
            if (end > now)
                terms[id] = end;
        }

        (_terms, NextWake) = (terms, terms.Values.Aggregate(Instant.Never, Instant.Earliest));
    }

    private static bool IsElected(InternalRoutes inside, AreaRoutes nssa) =>
        nssa.Root.Settings.Translator == TranslatorRole.Always
        || !nssa.BorderRouters.Any(rival => inside.ToBoundaryRouter(rival.Id) is not null
            && (rival.Bits.HasFlag(RouterBits.NssaTranslator) || rival.Id.Value > inside.Standpoint.Self.Value));
}
