using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace Pawl.Silo.Tests.Kubernetes.StandIn;

/// <param name="Name">From a field selector on <c>metadata.name</c>, which is how a role's <c>resourceNames</c> cover a list.</param>
internal sealed record Access(string User, string Verb, string Group, string Resource, string? Namespace, string? Name);

/// <summary>The API server's side of list, watch and TokenReview: pages, versions, selectors, bookmarks and expiry.</summary>
internal sealed class ApiRequests(ObjectStore store, TokenIssuer tokens)
{
    private static readonly Dictionary<string, (string Kind, string Version)> Kinds = new()
    {
        ["configmaps"] = ("ConfigMap", "v1"),
        ["secrets"] = ("Secret", "v1"),
        ["nodes"] = ("Node", "v1"),
        ["services"] = ("Service", "v1"),
        ["endpointslices"] = ("EndpointSlice", "discovery.k8s.io/v1"),
        ["tokenreviews"] = ("TokenReview", "authentication.k8s.io/v1"),
    };

    public Func<Access, bool> Allows { get; set; } = _ => true;

    /// <summary>Each authenticated request, as it comes.</summary>
    public ConcurrentQueue<Access> Seen { get; } = [];

    /// <summary>A server may send fewer than the client's limit. This one always does, so that every test crosses pages.</summary>
    public int PageSize { get; set; } = 2;

    /// <summary>Runs before each page but the first.</summary>
    public Action? BetweenPages { get; set; }

    /// <summary>A server may end a watch sooner than it was asked to.</summary>
    public TimeSpan LongestWatch { get; set; } = TimeSpan.FromHours(1);

    public int Count(string verb, string resource) => Seen.Count(access => access.Verb == verb && access.Resource == resource);

    public async Task Answer(HttpContext http)
    {
        var (path, query) = (http.Request.Path.Value!.Trim('/').Split('/'), http.Request.Query);
        var review = tokens.Review(http.Request.Headers.Authorization.ToString().Replace("Bearer ", ""), [TokenIssuer.Own]);
        var verb = HttpMethods.IsPost(http.Request.Method) ? "create" : query["watch"] == "true" ? "watch" : "list";
        var access = new Access(
            $"{review["user"]!["username"]}",
            verb,
            path[0] == "apis" ? path[1] : "",
            path[^1],
            path is [.., "namespaces", var space, _] ? space : null,
            query["fieldSelector"].ToString().Split('=') is ["metadata.name", var name] ? name : null);
        if (access.User == "")
        {
            await Fail(http, 401, "Unauthorized");
            return;
        }

        Seen.Enqueue(access);
        var exists = Kinds.TryGetValue(access.Resource, out var type) && http.Request.Path.Value.Contains($"/{type.Version}/");
        http.Response.ContentType = "application/json";
        await (!exists ? Fail(http, 404, "NotFound")
            : !Allows(access) ? Fail(http, 403, "Forbidden")
            : verb == "create" ? Review(http)
            : verb == "watch" ? Watch(http, access)
            : List(http, access));
    }

    private static JsonObject Status(int code, string reason) => new()
    {
        ["kind"] = "Status",
        ["apiVersion"] = "v1",
        ["metadata"] = new JsonObject(),
        ["status"] = "Failure",
        ["message"] = reason,
        ["reason"] = reason,
        ["code"] = code,
    };

    private static Task Fail(HttpContext http, int code, string reason)
    {
        http.Response.StatusCode = code;
        return Send(http, Status(code, reason));
    }

    private static Task Send(HttpContext http, JsonNode body) => http.Response.WriteAsync(body.ToJsonString() + "\n");

    private static Task SendEvent(HttpContext http, string type, JsonNode item) =>
        Send(http, new JsonObject { ["type"] = type, ["object"] = item.DeepClone() });

    private static bool Selects(HttpContext http, Access access, JsonObject item)
    {
        var metadata = item["metadata"]!;
        return (access.Namespace is null || access.Namespace == (string?)metadata["namespace"])
            && (access.Name is null || access.Name == (string?)metadata["name"])
            && http.Request.Query["labelSelector"].ToString().Split(',', StringSplitOptions.RemoveEmptyEntries)
                .All(term => metadata["labels"]?[term.TrimStart('!')] is null == term.StartsWith('!'));
    }

    private async Task Review(HttpContext http)
    {
        var review = (await JsonNode.ParseAsync(http.Request.Body))!;
        var audiences = review["spec"]!["audiences"]?.AsArray().GetValues<string>().ToArray() ?? [TokenIssuer.Own];
        review["status"] = tokens.Review((string)review["spec"]!["token"]!, audiences);
        http.Response.StatusCode = 201;
        await Send(http, review);
    }

    private Task List(HttpContext http, Access access)
    {
        var (version, skipped) = (store.Version, 0);
        if (http.Request.Query["continue"].ToString().Split('-') is [var snapshot, var position])
        {
            BetweenPages?.Invoke();
            (version, skipped) = (long.Parse(snapshot, provider: null), int.Parse(position, provider: null));
        }

        if (store.At(access.Resource, version)?.FindAll(item => Selects(http, access, item)) is not { } all)
            return Fail(http, 410, "Expired");

        var size = http.Request.Query.ContainsKey("limit") ? PageSize : all.Count;
        var items = all.Skip(skipped).Take(size).Select(item => item.DeepClone().AsObject()).ToList();
        items.ForEach(item => _ = item.Remove("kind") & item.Remove("apiVersion"));
        return Send(http, new JsonObject
        {
            ["kind"] = $"{Kinds[access.Resource].Kind}List",
            ["apiVersion"] = Kinds[access.Resource].Version,
            ["metadata"] = new JsonObject
            {
                ["resourceVersion"] = $"{version}",
                ["continue"] = skipped + size < all.Count ? $"{version}-{skipped + size}" : null,
            },
            ["items"] = new JsonArray([.. items]),
        });
    }

    private async Task Watch(HttpContext http, Access access)
    {
        var version = long.Parse(http.Request.Query["resourceVersion"].ToString(), provider: null);
        var asked = TimeSpan.FromSeconds(int.Parse(http.Request.Query["timeoutSeconds"].ToString(), provider: null));
        using var end = CancellationTokenSource.CreateLinkedTokenSource(http.RequestAborted);
        end.CancelAfter(asked < LongestWatch ? asked : LongestWatch);
        await http.Response.Body.FlushAsync();
        while (!end.IsCancellationRequested)
        {
            var next = store.Next;
            if (store.After(version) is not { } changes)
            {
                // The status is 200 by now, so the error is an event.
                await SendEvent(http, "ERROR", Status(410, "Expired"));
                return;
            }

            foreach (var change in changes.Where(change => change.Resource == access.Resource && Selects(http, access, change.Object)))
                await SendEvent(http, change.Type, change.Object);
            version = changes.LastOrDefault()?.Version ?? version;
            await next.WaitAsync(end.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (http.Request.Query["allowWatchBookmarks"] == "true")
        {
            var ((kind, group), metadata) = (Kinds[access.Resource], new JsonObject { ["resourceVersion"] = $"{version}" });
            await SendEvent(http, "BOOKMARK", new JsonObject { ["kind"] = kind, ["apiVersion"] = group, ["metadata"] = metadata });
        }
    }
}
