using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Neighbors;
using Pawl.Protocol.Packets;
using Pawl.Protocol.Routers;

namespace Pawl.Protocol.Takeover;

/// <summary>One interface of a <see cref="Predecessor"/>. Only packets that verify under Pawl's keys are believed.</summary>
internal sealed class OverheardInterface(RouterId self)
{
    /// <summary>By router ID, the neighbors whose Hellos list this router.</summary>
    private readonly Dictionary<RouterId, NeighborKey> _twoWay = [];
    private NeighborId _own;
    private bool _elects;

    /// <summary>The last that the daemon has sent.</summary>
    public Hello? Hello { get; private set; }

    public string? Obstacle { get; private set; }

    /// <summary>Its last Hello lists nobody, and the one before did. That ends the adjacencies at once.</summary>
    public bool HasSaidGoodbye { get; private set; }

    public Instant? GraceEndsAt { get; private set; }

    public uint Counter { get; private set; }

    public uint BootCount { get; private set; }

    /// <summary>Both ends have spoken, or it is already clear that something is wrong.</summary>
    public bool IsHeard => Obstacle is not null || Hello?.Neighbors.All(_twoWay.ContainsKey) == true;

    /// <summary>RFC 2328 §10.4.</summary>
    public IEnumerable<RouterId> Adjacent() => (Hello?.Neighbors ?? []).Where(neighbor =>
        _twoWay.TryGetValue(neighbor, out var key) && (!_elects || IsElected(_own) || IsElected(key.Id)));

    public IpAddress AddressOf(RouterId adjacent) => _twoWay[adjacent].Address;

    /// <param name="isCertain">False if the packet may be another interface's, so that only its sequence number is of use.</param>
    public void Hear(InterfacePlan plan, in PacketHeader header, in Datagram datagram, bool isOutgoing, bool isCertain, Moment now)
    {
        var packet = datagram.Payload.Span;
        using var authenticator = new Authenticator(plan.Settings.Authentication, plan.Protocol);
        var verdict = authenticator.Verify(packet, header, datagram.Source, now.Wall, out var proof, datagram.Destination);
        if (verdict != Verdict.Ok)
        {
            if (isOutgoing && isCertain)
                Obstacle = $"its packets fail Pawl's authentication: {verdict.Name()}";
            return;
        }

        var sender = new NeighborKey(header.RouterId, datagram.Source);
        if (!isOutgoing)
        {
            if (header.Type == PacketType.Hello && header.ReadBody(packet) is Hello theirs)
                Note(sender, theirs);
            return;
        }

        if (plan.Protocol.Dialect.Packets.OnWire(plan.Settings.Authentication.Mode) == AuthenticationMode.Cryptographic)
            Counter = Math.Max(Counter, proof.Sequence.Counter);
        else
            BootCount = Math.Max(BootCount, proof.Sequence.BootCount);

        switch (header.ReadBody(packet))
        {
            case Hello hello:
                HasSaidGoodbye = hello.Neighbors.Count == 0 && Hello?.Neighbors.Count > 0;
                Hello = hello;
                _own = sender.Id;
                _elects = plan.Settings.Type.Elects() && !plan.Name.IsVirtual;
                Obstacle = Disagreement(plan, header, hello);
                break;
            case LinkStateUpdate update:
                foreach (var lsa in update.Lsas.Where(IsOwnGrace))
                    GraceEndsAt = lsa.IsMaxAge ? null : now.Instant + TimeSpan.FromSeconds((new GraceLsa(lsa).Period ?? 0L) - lsa.Age);
                break;
        }
    }

    private bool IsElected(NeighborId router) => router == Hello!.Designated || router == Hello.Backup;

    private bool IsOwnGrace(Lsa lsa) => GraceLsa.Is(lsa.Key) && lsa.Key.Advertiser == self && lsa.Check() == Verdict.Ok;

    /// <summary>Without authentication anyone may send Hellos, so there is a bound on how many are remembered.</summary>
    private void Note(NeighborKey sender, Hello theirs)
    {
        const int Most = 1024;
        var neighbor = sender.RouterId;
        if (!theirs.Neighbors.Contains(self))
            _twoWay.Remove(neighbor);
        else if (_twoWay.Count < Most || Hello?.Neighbors.Contains(neighbor) == true)
            _twoWay[neighbor] = sender;
    }

    private string? Disagreement(InterfacePlan plan, in PacketHeader header, Hello hello)
    {
        const OspfOptions OfAreaType = OspfOptions.External | OspfOptions.Nssa;
        var settings = plan.Settings;
        if (header.RouterId != self)
            return $"its router ID is {header.RouterId}, and Pawl's {self}";
        if (header.Area != plan.Area)
            return $"its area is {header.Area}, and Pawl's {plan.Area}";
        if (hello.HelloInterval != settings.HelloInterval)
            return $"its hello interval is {hello.HelloInterval}, and Pawl's {settings.HelloInterval}";
        if (hello.DeadInterval != settings.DeadInterval)
            return $"its dead interval is {hello.DeadInterval}, and Pawl's {settings.DeadInterval}";
        if (plan.Spec is { } spec && (hello.Options & OfAreaType) != (spec.Identity.Options & OfAreaType))
            return $"it gives area {plan.Area} another type than Pawl does";
        if (hello.Designated != NeighborId.None && !_elects)
            return $"it elects a designated router, and Pawl's type is {settings.Type.Name()}";
        if (settings.Bfd is { Strict: true } && hello.Neighbors.Count > 0)
            return "Pawl's `bfd` is `strict`, so no adjacency would form while BFD is off at the neighbors";
        return _elects && IsElected(_own) && settings.Priority == 0 ? "it is DR or BDR, and Pawl's priority is 0" : null;
    }
}
