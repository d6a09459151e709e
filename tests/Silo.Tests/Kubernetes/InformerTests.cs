using System.Net;
using Pawl.Kubernetes.Api;
using Pawl.Silo.Tests.Kubernetes.StandIn;
using Pawl.Silo.Tests.Trust;
using static Pawl.Silo.Tests.Kubernetes.StandIn.Objects;

namespace Pawl.Silo.Tests.Kubernetes;

public sealed class InformerTests : IAsyncLifetime
{
    private const Kinds Followed = Kinds.Files | Kinds.Nodes | Kinds.Services | Kinds.Slices;

    private readonly CancellationTokenSource _stop = new();
    private TestApi _api = null!;
    private ClusterView _view = null!;
    private Task _running = Task.CompletedTask;
    private int _changes;

    private ObjectStore Store => _api.Server.Objects;

    private ApiRequests Requests => _api.Server.Requests;

    private string? Nodes => _view.Nodes.Items is { } nodes ? string.Concat(nodes.Values.Select(node => node.Name.Value).Order()) : null;

    public async ValueTask InitializeAsync() => _api = await TestApi.Start();

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await _running.Soon().ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _api.DisposeAsync();
        _stop.Dispose();
    }

    [Fact]
    public async Task A_list_of_several_pages_is_followed_by_each_change()
    {
        await Follow("abcde");

        Store.Put(Node("f", "192.0.2.6"));
        Store.Delete(Node("a", "192.0.2.1"));
        Store.Put(Node("b", "192.0.2.2").With("metadata labels kubernetes.io/os", "windows"));

        await Shows("cdef");
        Assert.Equal((3, 1), (Requests.Count("list", "nodes"), Requests.Count("watch", "nodes")));
    }

    [Fact]
    public async Task A_change_that_routing_does_not_care_about_wakes_nobody()
    {
        await Follow("a");
        var before = _changes;

        Store.Put(Node("a", "192.0.2.1").With("status capacity cpu", "4"));
        Store.Put(Node("b", "192.0.2.2"));

        await Shows("ab");
        await Eventually.True(() => _changes > before);
        Assert.Equal(before + 1, _changes);
    }

    [Fact]
    public async Task A_watch_that_ends_goes_on_from_its_last_version_with_the_newest_token_and_no_list()
    {
        Requests.LongestWatch = TimeSpan.FromMilliseconds(50);
        await Follow("a");

        _api.RotateToken();
        var watches = Requests.Count("watch", "nodes");
        await Eventually.True(() => Requests.Count("watch", "nodes") > watches + 1);
        var lists = Requests.Count("list", "nodes");
        Store.Put(Node("b", "192.0.2.2"));
        await Eventually.True(() => Requests.Count("watch", "nodes") > watches + 4);

        Assert.Equal(("ab", lists), (Nodes, Requests.Count("list", "nodes")));
    }

    [Fact]
    public async Task An_expired_watch_lists_again_and_so_learns_of_what_it_was_never_told()
    {
        await Follow("ab");

        Store.Compact(() =>
        {
            Store.Delete(Node("a", "192.0.2.1"));
            Store.Put(Node("c", "192.0.2.3"));
        });

        await Shows("bc");
        Assert.Equal(2, Requests.Count("list", "nodes"));
        Assert.Null(_view.Trouble);
    }

    [Fact]
    public async Task A_list_that_expires_between_pages_starts_over()
    {
        Requests.BetweenPages = () =>
        {
            Requests.BetweenPages = null;
            Store.Compact(() => Store.Delete(Node("a", "192.0.2.1")));
        };

        await Follow("abcd", "bcd");
    }

    [Fact]
    public async Task A_lost_server_leaves_the_mirror_as_it_was_until_it_is_back()
    {
        await Follow("ab");

        await _api.Server.Stop();
        Store.Delete(Node("a", "192.0.2.1"));
        await Eventually.True(() => _view.Nodes.Trouble == "Cannot list Nodes: the API server cannot be reached.");
        Assert.Equal("ab", Nodes);

        await _api.Server.Start();
        await Shows("b");
        await Eventually.True(() => _view.Trouble is null);
    }

    [Fact]
    public async Task An_event_that_cannot_be_read_is_not_skipped()
    {
        await Follow("a");

        Store.Put(Node("b", "192.0.2.2").With("spec podCIDRs", 7));

        await Eventually.True(() => _view.Trouble == "Cannot list Nodes: the API server's reply cannot be read.");
        Assert.Equal("a", Nodes);
    }

    [Theory]
    [InlineData("list")]
    [InlineData("watch")]
    public async Task A_missing_permission_is_named(string verb)
    {
        Requests.Allows = access => access.Verb != verb || access.Resource != "secrets";

        Start();

        await Eventually.True(() => _view.Trouble is not null);
        Assert.StartsWith($"Cannot {verb} the Secret pawl-keys: the silos' service account lacks the permission", _view.Trouble);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_server_of_another_CA_or_with_another_address_is_never_sent_the_token(bool isOtherCa)
    {
        var other = _api.Server.Authority;
        await _api.DisposeAsync();
        _api = await (isOtherCa ? TestApi.Start(authority: other) : TestApi.Start(certified: IPAddress.Parse("127.0.0.2")));

        Start();

        await Eventually.True(() => _view.Trouble?.Contains("certificate is not from ca.crt") == true, () => $"not {_view.Trouble}");
        Assert.Empty(Requests.Seen);
    }

    private void Start()
    {
        _view = new(_api.Client.Client, _api.Settings, Followed, () => Interlocked.Increment(ref _changes));
        _running = _view.Run(_stop.Token);
    }

    /// <summary>Makes a node of each letter, and waits until all five kinds are being watched.</summary>
    private async Task Follow(string nodes, string? expected = null)
    {
        foreach (var name in nodes)
            Store.Put(Node($"{name}", $"192.0.2.{name - 'a' + 1}"));
        Start();
        await Shows(expected ?? nodes);
        await Eventually.True(
            () => Requests.Seen.Where(access => access.Verb == "watch").DistinctBy(access => access.Resource).Count() == 5);
    }

    private Task Shows(string nodes) => Eventually.True(() => Nodes == nodes, () => $"{nodes}, not {Nodes}. {_view.Trouble}");
}
