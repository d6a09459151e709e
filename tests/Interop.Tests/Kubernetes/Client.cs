namespace Pawl.Interop.Tests.Kubernetes;

/// <summary>Asks the Service <c>web</c> from behind BIRD, ten times a second, each time on a new connection.</summary>
/// <param name="addresses">It takes them in turn. By default they are all that the Service has.</param>
internal sealed class Client(KubeLab lab, params IReadOnlyList<string> addresses) : IAsyncDisposable
{
    private const string Failure = "failed";

    /// <summary>If a third of the paths were dead, this many requests would all miss them once in ten million runs.</summary>
    private const int Enough = 40;

    private readonly Child _requests = lab.Begin(
    [
        "outside", "sh", "-c",
        $"""while :; do for host; do curl --silent --globoff --max-time 5 "$host" || echo {Failure}; sleep 0.1; done; done""", "sh",
        .. (addresses is [] ? lab.WebAddresses : addresses).Select(address => address.Contains(':') ? $"[{address}]" : address),
    ]);

    /// <summary>Each is the name of the pod that answered, or <see cref="Failure"/>.</summary>
    public string[] Answers => _requests.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Waits for some more. One may fail in all, since a change of paths moves a connection that is open just then.</summary>
    public async Task HasOnlyAnswers()
    {
        var before = Answers.Length;
        var answers = await Wait.Until(() => Answers, all => all.Length >= before + Enough || all.Count(Failure.Equals) > 1);
        Assert.InRange(answers.Count(Failure.Equals), 0, 1);
    }

    public ValueTask DisposeAsync() => _requests.DisposeAsync();
}
