using System.Collections.Concurrent;
using Pawl.Edge.Resuming;
using Pawl.Edge.Witnessing;
using Pawl.Interfaces.Edges;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;

namespace Pawl.Edge.Ports;

/// <summary>An edge's ports, by link and instance. Nothing reaches one before the witness has its numbers on disk.</summary>
/// <param name="disk">Null in a lab, which nothing resumes.</param>
internal sealed class PortTable(PortServices services, Witness witness, IResumeDisk? disk) : IDisposable
{
    private readonly ConcurrentDictionary<(RouterId Router, string Name), Port> _ports = [];
    private readonly Lock _opening = new();

    public EdgeCounters Counters => services.Counters;

    public IEnumerable<Port> Open => _ports.Values.Where(port => !port.IsClosed);

    public async Task<EdgeReply> Attach(Attach request, ValueList<Link> links)
    {
        var claim = request.Claim;
        var link = links.FirstOrDefault(link => link.Name == claim.Link && link.Index == request.LinkIndex);
        if (link is null && VirtualLinkName.Read(claim.Link) is null)
            return new Refusal(RefusalKind.Failed, $"The edge has no link {claim.Link}.");
        if (IsFenced(claim))
            return Refusals.Fenced;

        var witnessed = witness.Of(claim.Router, claim.Port).Epoch;
        var isRepeat = claim.Epoch == witnessed;
        var file = disk is null ? null : new CheckpointFile(disk, claim.Router, claim.Port);
        if (Find(claim) is { } open)
            open.ClaimFile(claim.Epoch, witnessed);
        else
            file?.Claim(claim.Epoch, witnessed);
        witness.ForgetGoneLinks(claim.Router, links);
        await witness.Record(claim, new(claim.Epoch, default));
        lock (_opening)
        {
            if (IsFenced(claim))
                return Refusals.Fenced;

            var port = _ports.GetValueOrDefault((claim.Router, claim.Port));
            if (port is null || port.IsClosed || port.LinkIndex != request.LinkIndex)
            {
                port?.End();
                port = new(claim, link, file, services);
                _ports[(claim.Router, claim.Port)] = port;
            }

            var reply = port.Attach(claim);
            return reply is Attached attached ? attached with { IsRepeat = isRepeat } : reply;
        }
    }

    public Task<EdgeReply> Receive(Receive request, CancellationToken cancellation) =>
        Find(request.Claim)?.Receive(request, cancellation) ?? Task.FromResult<EdgeReply>(Refusals.NotAttached);

    public Task<EdgeReply> Watch(WatchBfd request, CancellationToken cancellation) =>
        Find(request.Claim)?.Watch(request, cancellation) ?? Task.FromResult<EdgeReply>(Refusals.NotAttached);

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
            if (Find(claim)?.Claim == claim && _ports.TryRemove((claim.Router, claim.Port), out var port))
                port.End();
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
        // BFD first, which takes a round trip: the links are silent from the moment that their ports close.
        services.Bfd.Dispose();
        foreach (var port in _ports.Values)
            port.Dispose();
        _ports.Clear();
        services.Hellos.Dispose();
    }

    private Port? Find(PortClaim claim) => _ports.GetValueOrDefault((claim.Router, claim.Port));

    private bool IsFenced(PortClaim claim)
    {
        var fenced = claim.Epoch < witness.Of(claim.Router, claim.Port).Epoch;
        Counters.Add(EdgeCount.Fenced, fenced ? 1 : 0);
        return fenced;
    }
}
