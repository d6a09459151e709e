using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.Origination;

/// <summary>RFC 3101 §3.1: the NSSAs that this router translates for.</summary>
internal sealed class TranslatorElection
{
    /// <summary>For each NSSA, when this router stops translating; <see cref="Instant.Never"/> while it is elected.</summary>
    private Dictionary<AreaId, Instant> _terms = [];

    public bool HasAny => _terms.Count > 0;

    public Instant NextWake { get; private set; } = Instant.Never;

    public bool Translates(AreaId area) => _terms.ContainsKey(area);

    /// <param name="isRestarting">Nothing is advertised yet, so a lost election ends the term at once.</param>
    public void Hold(InternalRoutes inside, bool isRestarting, Instant now)
    {
        Dictionary<AreaId, Instant> terms = [];
        var isBorder = inside.LocalTopology.IsBorder;
        foreach (var (id, area) in inside.Areas.Where(area => isBorder && area.Value.Root.Settings.Type == AreaType.Nssa))
        {
            // A translator that loses the election goes on for TranslatorStabilityInterval, so that the winner's LSAs arrive before its own
            // are flushed.
            var stability = TimeSpan.FromSeconds(isRestarting ? 0 : area.Root.Settings.TranslatorStability);
            var end = IsElected(inside, area) ? Instant.Never : Instant.Earliest(_terms.GetValueOrDefault(id, now), now + stability);
            if (end > now)
                terms[id] = end;
        }

        _terms = terms;
        NextWake = terms.Values.Aggregate(Instant.Never, Instant.Earliest);
    }

    private static bool IsElected(InternalRoutes inside, AreaRoutes nssa) =>
        nssa.Root.Settings.Translator == TranslatorRole.Always
        || !nssa.BorderRouters.Any(rival => inside.ToBoundaryRouter(rival.Id) is not null
            && (rival.Bits.HasFlag(RouterBits.NssaTranslator) || rival.Id.Value > inside.LocalTopology.Self.Value));
}
