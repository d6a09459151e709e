using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Lsas;

namespace Pawl.Protocol.Routers;

/// <summary>
/// Runs a <see cref="Routers.Router"/> under a configuration that is not applied, until it has settled. It is told its adjacencies and
/// everybody else's LSAs. No packet is sent, and its time is its own.
/// </summary>
internal sealed class Rehearsal(RouterConfiguration configuration)
{
    /// <summary>A virtual link comes up only in the round after the area below it is known.</summary>
    private const int Rounds = 3;

    /// <summary>Beyond any delay of SPF or of an LSA. All rounds together are too short for the others' LSAs to expire.</summary>
    private static readonly TimeSpan Round = TimeSpan.FromMinutes(3);

    /// <summary>Give it its links and its kernel's routes before <see cref="Run"/>.</summary>
    public Router Router { get; } = new(configuration with { StubRouter = configuration.StubRouter with { OnStart = 0 } }, default);

    public Instant Now { get; private set; }

    /// <param name="reportOf">The state and the adjacencies that an interface is taken to have.</param>
    /// <param name="database">What it has of the router's own is left out.</param>
    public void Run(Func<InterfaceSpec, InterfaceReport> reportOf, IEnumerable<ScopedLsa> database)
    {
        var others = database.Where(held => held.Lsa.Key.Advertiser != configuration.RouterId).ToLookup(held => held.Scope, it => it.Lsa);
        HashSet<InterfaceIdentity> joined = [];
        HashSet<Scope> given = [];
        for (var round = 0; round < Rounds; round++)
        {
            var running = Router.Interfaces.Select(planned => planned.Plan.Spec).OfType<InterfaceSpec>();
            foreach (var spec in running.Where(spec => joined.Add(spec.Identity)).ToList())
            {
                var identity = spec.Identity;
                Router.Take(reportOf(spec), Now);
                var lsas = ScopesOf(identity).Where(given.Add).SelectMany(scope => others[scope])
                    .Where(lsa => identity.Carries(lsa.Key.Type));
                Router.Answer(new Install(identity, default, [.. lsas.Select(lsa => new Arrival(lsa, Requested: true))]), Now);
            }

            var end = Now + Round;
            for (Router.Tick(Now); Router.NextWake <= end; Router.Tick(Now))
                Now = Instant.Latest(Now + TimeSpan.FromMilliseconds(1), Router.NextWake);
        }
    }

    private static Scope[] ScopesOf(InterfaceIdentity identity) => identity.Carries(LsaType.External)
        ? [Scope.OfLink(identity), new(identity.Area), Scope.AutonomousSystem]
        : [Scope.OfLink(identity), new(identity.Area)];
}
