using System.Collections.Concurrent;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Flooding;

namespace Pawl.Silo.LargeAnswers;

/// <summary>The large answers of this silo's routers that other silos are fetching. Each has one reader.</summary>
internal sealed class ParkedAnswers(TimeProvider time)
{
    /// <summary>An answer is dropped if its next part is not fetched within this time. Its reader then asks the router again.</summary>
    public static readonly TimeSpan FetchTimeout = TimeSpan.FromSeconds(15);

    private readonly ConcurrentDictionary<Guid, (IEnumerator<DatabaseAnswer> Parts, ITimer Expiry)> _parked = [];

    /// <summary>Returns the ticket to fetch it with.</summary>
    public Guid Park(DatabaseAnswer answer)
    {
        var ticket = Guid.NewGuid();
        var expiry = time.CreateTimer(_ => Drop(ticket), null, FetchTimeout, Timeout.InfiniteTimeSpan);
        _parked[ticket] = (AnswerParts.Split(answer).GetEnumerator(), expiry);
        return ticket;
    }

    /// <inheritdoc cref="IParkedAnswerService.NextPart"/>
    public DatabaseAnswer? NextPart(Guid ticket)
    {
        if (!_parked.TryGetValue(ticket, out var parked))
            throw new IOException("The router's answer was not fetched in time.");

        parked.Expiry.Change(FetchTimeout, Timeout.InfiniteTimeSpan);
        if (parked.Parts.MoveNext())
            return parked.Parts.Current;
        Drop(ticket);
        return null;
    }

    private void Drop(Guid ticket)
    {
        if (_parked.TryRemove(ticket, out var parked))
            parked.Expiry.Dispose();
    }
}
