using System.Collections.Immutable;
using System.Net;
using System.Runtime.ExceptionServices;
using k8s;
using k8s.Models;

namespace Pawl.Kubernetes.Api;

/// <summary>The two requests for one kind of object.</summary>
/// <param name="List">Takes where the last page left off.</param>
/// <param name="Watch">Takes the version to go on from, and whom to tell of an error within the stream.</param>
internal sealed record ListWatch<TObject>(
    Func<string?, CancellationToken, Task<(V1ListMeta Metadata, IList<TObject> Items)>> List,
    Func<string, Action<Exception>, CancellationToken, IAsyncEnumerable<(WatchEventType Type, TObject Object)>> Watch);

internal interface IInformer
{
    /// <summary>Why the cache may be out of date, as a sentence. Null while it follows the API server.</summary>
    string? Trouble { get; }

    /// <summary>Ends only by cancellation.</summary>
    Task Run(CancellationToken cancellation);
}

/// <summary>
/// Caches one kind of object by list and watch, keeping what routing needs of each. During an outage the cache stays as it was.
/// </summary>
/// <param name="reduce">Gives null for an object that does not matter.</param>
/// <param name="changed">Told of each change to <see cref="Items"/> or <see cref="Trouble"/>.</param>
internal sealed class Informer<TObject, TFacts>(string kind, ListWatch<TObject> source, Func<TObject, TFacts?> reduce, Action changed)
    : IInformer
    where TObject : IMetadata<V1ObjectMeta>
    where TFacts : class
{
    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(8);

    private volatile ImmutableDictionary<string, TFacts>? _items;
    private volatile string? _trouble;
    private TimeSpan _pause = ShortestPause;
    private bool _isWatchRefused;

    /// <summary>By <c>NAMESPACE/NAME</c>. Null until the first list is whole. It is another instance after each change.</summary>
    public ImmutableDictionary<string, TFacts>? Items => _items;

    public string? Trouble => _trouble;

    public async Task Run(CancellationToken cancellation)
    {
        while (true)
        {
            var listed = false;
            try
            {
                var version = await List(cancellation);
                listed = true;
                if (!_isWatchRefused)
                    SetTrouble(null);
                while (true)
                {
                    version = await Watch(version, cancellation);
                    await Task.Delay(ShortestPause, cancellation);
                }
            }
            catch (Exception failure) when (!cancellation.IsCancellationRequested)
            {
                // An expired version and a broken stream are routine: the next list shows whether anything is wrong.
                var status = ApiServer.StatusOf(failure);
                _isWatchRefused = listed && status is not (null or HttpStatusCode.Gone);
                if (_isWatchRefused || (!listed && status != HttpStatusCode.Gone))
                    SetTrouble($"Cannot {(listed ? "watch" : "list")} {kind}: {ApiServer.Explain(failure)}.");
            }

            await Task.Delay(_pause * (0.5 + (Random.Shared.NextDouble() / 2)), cancellation);
            _pause = _pause * 2 < LongestPause ? _pause * 2 : LongestPause;
        }
    }

    /// <summary>Asks the API server now, past the cache.</summary>
    public async Task<ImmutableDictionary<string, TFacts>> Fetch(CancellationToken cancellation) => (await ListAll(cancellation)).Items;

    private static string KeyOf(TObject item) => $"{item.Metadata.NamespaceProperty}/{item.Metadata.Name}";

    private async Task<string> List(CancellationToken cancellation)
    {
        var (items, version) = await ListAll(cancellation);
        _items = items;
        changed();
        return version;
    }

    /// <summary>Lists with no resource version, so the answer is the newest: never older than what another silo has acted on.</summary>
    private async Task<(ImmutableDictionary<string, TFacts> Items, string Version)> ListAll(CancellationToken cancellation)
    {
        var items = ImmutableDictionary.CreateBuilder<string, TFacts>();
        V1ListMeta page = new();
        do
        {
            (page, var objects) = await source.List(page.ContinueProperty, cancellation);
            foreach (var item in objects ?? [])
            {
                if (reduce(item) is { } facts)
                    items[KeyOf(item)] = facts;
            }
        }
        while (!string.IsNullOrEmpty(page.ContinueProperty));

        // A reply of `{}`, as a proxy may give, must not be taken for an empty list: that would delete every router.
        var version = page.ResourceVersion is { Length: > 0 } known ? known : throw new InvalidDataException();
        return (items.ToImmutable(), version);
    }

    /// <summary>Returns the last version seen, when the server ends the watch in the ordinary way.</summary>
    private async Task<string> Watch(string version, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(ClusterView.WatchSeconds + 30));

        // The library would skip an event that it cannot read, and the cache would be wrong from then on.
        await foreach (var (type, item) in source.Watch(version, ExceptionDispatchInfo.Throw, deadline.Token))
        {
            version = item.Metadata.ResourceVersion;
            if (type != WatchEventType.Bookmark)
                Put(KeyOf(item), type == WatchEventType.Deleted ? null : reduce(item));
            NoteHealth();
        }

        NoteHealth();
        return version;
    }

    private void Put(string key, TFacts? facts)
    {
        if (Equals(_items!.GetValueOrDefault(key), facts))
            return;
        _items = facts is null ? _items!.Remove(key) : _items!.SetItem(key, facts);
        changed();
    }

    private void NoteHealth()
    {
        _pause = ShortestPause;
        _isWatchRefused = false;
        SetTrouble(null);
    }

    private void SetTrouble(string? trouble)
    {
        if (trouble == _trouble)
            return;
        _trouble = trouble;
        changed();
    }
}
