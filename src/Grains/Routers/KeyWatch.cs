using Pawl.Protocol.Alarms;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Grains.Routers;

/// <summary>Raises the alarms about the keys that a router uses.</summary>
internal sealed class KeyWatch(RouterScope scope)
{
    private List<KeyChain> _chains = [];
    private HashSet<string> _sentWith = [];
    private ulong[] _fingerprints = [];

    public void Follow(RouterConfiguration configuration)
    {
        List<KeyChain> chains = [.. configuration.ChainsInUse()];
        foreach (var gone in _chains.Where(chain => !chains.Exists(kept => kept.Name == chain.Name)))
            scope.Alarms.Clear(gone.Name);
        _chains = chains;
        _sentWith = [.. configuration.Authentications().Select(settings => settings.Chain.Name)];
        _fingerprints = [.. chains.SelectMany(chain => chain.Keys).Select(key => key.Secret.Fingerprint().Value).Distinct()];
    }

    /// <summary>
    /// The store has gone back under the keys that are in use now. An earlier rollback that covers them all stays as it is.
    /// </summary>
    public Rollback RollbackAfter(Rollback? earlier) =>
        earlier is not null && !_fingerprints.Except(earlier.Secrets).Any() ? earlier : new(scope.Time.GetUtcNow(), _fingerprints);

    public void Review(Rollback? rollback)
    {
        foreach (var chain in _chains)
            KeyAlarms.Review(scope.Alarms, chain, scope.Time.GetUtcNow(), _sentWith.Contains(chain.Name));
        scope.Alarms.Set(
            AlarmKind.StoreRolledBack,
            rollback?.Secrets.Intersect(_fingerprints).Any() == true
                ? "The store was lost or rolled back. No sequence number is reused, but replay marks may be gone, so recorded packets "
                    + "may pass. Change every key; the alarm ends when the old secrets have left the configuration."
                : null,
            rollback?.Since ?? default);
    }
}
