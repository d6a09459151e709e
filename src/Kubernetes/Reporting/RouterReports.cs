using System.Collections.Immutable;
using Pawl.Interfaces.Grains;

namespace Pawl.Kubernetes.Reporting;

/// <summary>Keeps asking the silos how their routers are doing.</summary>
/// <param name="changed">Called after each round of questions.</param>
internal sealed class RouterReports(ISiloCluster silos, TimeProvider time, Action changed)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(3);

    /// <summary>A router that moves is on no silo for a moment, and that is not worth an Event.</summary>
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(7);

    private readonly Dictionary<string, (RouterReport Report, long At)> _heard = [];
    private volatile ImmutableDictionary<string, RouterReport>? _current;

    /// <summary>By the routers' names. Null until the first round has ended.</summary>
    public ImmutableDictionary<string, RouterReport>? Current => _current;

    public async Task Run(CancellationToken cancellation)
    {
        while (true)
        {
            foreach (var report in (await Task.WhenAll(silos.AskForReports().Select(Answer))).SelectMany(reports => reports))
                _heard[report.Configuration.Name] = (report, time.GetTimestamp());
            foreach (var name in _heard.Keys.Where(name => time.GetElapsedTime(_heard[name].At) > Lifetime).ToList())
                _heard.Remove(name);
            _current = _heard.ToImmutableDictionary(heard => heard.Key, heard => heard.Value.Report);
            changed();
            await Task.Delay(Interval, time, cancellation);
        }
    }

    /// <summary>Empty for a silo that is lost, slow, or of release 0.1.0.</summary>
    private async Task<RouterReport[]> Answer(Task<RouterReport[]> asked)
    {
        asked.Ignore();
        await ((Task)asked).WaitAsync(AnswerTimeout, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return asked.IsCompletedSuccessfully ? await asked : [];
    }
}
