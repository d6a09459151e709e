using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Ports;

/// <summary>An edge's ports, by link. Nothing reaches one before the witness has its numbers on disk.</summary>
internal sealed class PortTable(INetwork network, Witness witness, TimeProvider time, ILogger logger) : IDisposable
{
    private readonly ConcurrentDictionary<(RouterId Router, string Link), Port> _ports = [];
    private readonly HelloBatcher _hellos = new(time);
    private readonly Lock _opening = new();

    public EdgeCounters Counters { get; } = new();

    public IEnumerable<Port> Open => _ports.Values.Where(port => !port.IsClosed);

    public async Task<EdgeReply> Attach(Attach request, ValueList<Link> links)
    {
        var claim = request.Claim;
        var link = links.FirstOrDefault(link => link.Name == claim.Link && link.Index == request.LinkIndex);
        if (link is null && VirtualLinkName.Read(claim.Link) is null)
            return new Refusal(RefusalKind.Failed, $"The edge has no link {claim.Link}.");
        if (IsFenced(claim))
            return Refusals.Fenced;

        var isRepeat = claim.Epoch == witness.Of(claim.Router, claim.Link).Epoch;
        witness.ForgetGoneLinks(claim.Router, links);
        await witness.Record(claim, new(claim.Epoch, default));
        lock (_opening)
        {
            if (IsFenced(claim))
                return Refusals.Fenced;

            var port = _ports.GetValueOrDefault((claim.Router, claim.Link));
            if (port is null || port.IsClosed || port.LinkIndex != request.LinkIndex)
            {
                port?.Dispose();
                port = new(claim, link, network, Counters, _hellos, time, logger);
                _ports[(claim.Router, claim.Link)] = port;
            }

            var reply = port.Attach(claim);
            return reply is Attached attached ? attached with { IsRepeat = isRepeat } : reply;
        }
    }

    public Task<EdgeReply> Receive(Receive request, CancellationToken cancellation) =>
        Find(request.Claim)?.Receive(request, cancellation) ?? Task.FromResult<EdgeReply>(Refusals.NotAttached);

    public async Task<EdgeReply> Transmit(Transmit request)
    {
        if (Find(request.Claim) is not { } port)
            return Refusals.NotAttached;
        if (port.Witnessed != request.Granted && port.Claim == request.Claim)
        {
            await witness.Record(request.Claim, request.Granted);
            port.Witnessed = request.Granted;
        }

        return port.Transmit(request);
    }

    public Detached Detach(PortClaim claim)
    {
        lock (_opening)
        {
            if (Find(claim)?.Claim == claim && _ports.TryRemove((claim.Router, claim.Link), out var port))
                port.Dispose();
        }

        return new();
    }

    public void CloseVanished(ValueList<Link> links)
    {
        var present = links.Select(link => (link.Name, link.Index)).ToHashSet();
        var vanished = _ports.Values.Where(port => port.LinkIndex != 0 && !present.Contains((port.Claim.Link, port.LinkIndex)));
        foreach (var port in vanished.OrderBy(port => port.LinkIndex))
            Detach(port.Claim);
    }

    public void Dispose()
    {
        foreach (var port in _ports.Values)
            Detach(port.Claim);
        _hellos.Dispose();
    }

    private Port? Find(PortClaim claim) => _ports.GetValueOrDefault((claim.Router, claim.Link));

    private bool IsFenced(PortClaim claim)
    {
        var fenced = claim.Epoch < witness.Of(claim.Router, claim.Link).Epoch;
        Counters.Add(EdgeCount.Fenced, fenced ? 1 : 0);
        return fenced;
    }
}
