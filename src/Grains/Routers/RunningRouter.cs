using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Alarms;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Routers;

namespace Pawl.Grains.Routers;

/// <summary>A router's instances, one for each of its protocols. They share its configuration, its record and its keys.</summary>
internal sealed class RunningRouter : IDisposable
{
    private readonly SortedDictionary<RoutingProtocol, RunningInstance> _instances = [];
    private readonly RouterScope _scope;
    private readonly BackgroundWork _background;
    private RouterRecord _record;

    /// <summary>Above every version that an instance has had, so that one which comes back cannot be taken for its former self.</summary>
    private DatabaseVersion _nextVersion;

    /// <param name="background">Ends when this object is disposed.</param>
    /// <param name="routers">One for each protocol of the configuration.</param>
    public RunningRouter(
        RouterScope scope, BackgroundWork background, RouterConfiguration configuration, IEnumerable<Router> routers, RouterRecord record)
    {
        _scope = scope;
        _background = background;
        _record = record;
        Configuration = configuration;
        Keys = new(scope);
        Keys.Follow(configuration);
        foreach (var router in routers)
            Start(router);
        ReviewDrain();
    }

    public RouterConfiguration Configuration { get; private set; }

    public KeyWatch Keys { get; }

    /// <summary>In the order of their protocols. It is a copy, so the caller may wait between two of them.</summary>
    public List<RunningInstance> Instances => [.. _instances.Values];

    /// <summary>There are none in a lab.</summary>
    public IEnumerable<JournalWriter> Journals => Instances.Select(instance => instance.Journal).OfType<JournalWriter>();

    /// <summary>Null if it does not run.</summary>
    public RunningInstance? this[RoutingProtocol protocol] => _instances.GetValueOrDefault(protocol);

    /// <summary>Completes when the instances that it no longer has have withdrawn.</summary>
    public async Task Configure(RouterConfiguration configuration)
    {
        _scope.History.Configure(configuration);
        Configuration = configuration;
        Keys.Follow(configuration);
        var wanted = configuration.Protocols();
        foreach (var protocol in wanted)
        {
            if (this[protocol] is { } instance)
                instance.Configure(configuration.For(protocol));
            else
                StartAfresh(configuration.For(protocol));
        }

        await Task.WhenAll(_instances.Keys.Except(wanted).ToList().Select(Retire));
    }

    /// <summary>Puts the announcements and the drain of its record into force.</summary>
    public void Follow(RouterRecord record)
    {
        _record = record;
        Instances.ForEach(instance => instance.Follow(record));
        ReviewDrain();
    }

    public RouterView Describe(string silo)
    {
        var routers = Instances.ConvertAll(instance => instance.Router);
        Instances.ForEach(instance => instance.ReviewAlarms());
        var edges = routers.SelectMany(router => router.Links).DistinctBy(edge => edge.Key)
            .Select(edge => new EdgeLinks(edge.Key, edge.Value));
        return new(silo, Configuration, [.. edges], [.. routers.SelectMany(router => router.Interfaces)], _scope.Alarms.Raised)
        {
            HostNames = [.. routers.SelectMany(router => router.HostNames).DistinctBy(named => named.Id)],
            HasPages = true,
            Losses = _scope.History.Losses,
        };
    }

    /// <summary>Returns the edges that could not be told.</summary>
    public async Task<EdgeName[]> Depart()
    {
        var untold = await Task.WhenAll(Instances.Select(instance => instance.Depart()));
        await _scope.History.End($"router {Configuration.Name} withdrew and stopped");
        return [.. untold.SelectMany(edges => edges).Distinct()];
    }

    /// <inheritdoc cref="RunningInstance.AnnounceRestart"/>
    public async Task<List<RestartNeighbor>> AnnounceRestart() =>
        [.. (await Task.WhenAll(Instances.Select(instance => instance.AnnounceRestart()))).SelectMany(neighbors => neighbors)];

    public void Dispose()
    {
        _background.Dispose();
        Instances.ForEach(instance => instance.Dispose());
    }

    private void Start(Router router)
    {
        var protocol = router.Configuration.Protocol;
        _instances[protocol] = new(new(_scope, protocol), _background.Part(), router, _record);
        _nextVersion = DatabaseVersion.Latest(_nextVersion, router.Journal.Version);
    }

    /// <summary>Its first write to the journal is a snapshot, which replaces whatever an earlier instance left there.</summary>
    private void StartAfresh(RouterConfiguration configuration)
    {
        var router = new Router(configuration, _background.Now);
        router.Recovery.Resume([], _nextVersion, _background.Time.Moment());
        Start(router);
    }

    private async Task Retire(RoutingProtocol protocol)
    {
        var instance = _instances[protocol];
        var untold = await instance.Depart();
        _instances.Remove(protocol);
        _nextVersion = DatabaseVersion.Latest(_nextVersion, instance.Router.Journal.Version.Next());
        instance.Dispose();
        if (untold.Length > 0)
            _scope.Logger.RoutesLeft(Configuration.Name, protocol.Name(), Names.List(untold));
        try
        {
            if (_scope.Deployment.Journals is { } journals && !_background.HasEnded)
                await journals.Delete(protocol.Qualify(_scope.Key));
        }
        catch (IOException)
        {
            // Nobody reads the journal of an instance that does not run.
        }
    }

    private void ReviewDrain() => _scope.Alarms.Set(
        AlarmKind.Drained,
        _record.Drained ? "It asks not to be used for transit. `pawl drain --undo` ends that." : null,
        _scope.Time.GetUtcNow(),
        "drain");
}
