using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Lsas;

/// <summary>What an external or an NSSA LSA says of its prefix.</summary>
/// <param name="ForwardingAddress"><see cref="IpAddress.None"/> if it has none.</param>
/// <param name="Propagates">The P-bit of type 7: its NSSA's translator is to pass it on.</param>
public readonly record struct ExternalPath(bool IsType2, uint Metric, IpAddress ForwardingAddress, uint Tag, bool Propagates = false);

/// <summary>What an LSA of this router should say.</summary>
/// <param name="Options">Those of OSPFv2's LSA header.</param>
public sealed record LsaContent(OspfOptions Options, byte[] Body)
{
    public bool IsIn(Lsa lsa) => !lsa.IsMaxAge && lsa.Options == Options && lsa.Body.SequenceEqual(Body);

    public bool SaysTheSameAs(LsaContent other) => Options == other.Options && Body.AsSpan().SequenceEqual(other.Body);
}

/// <summary>
/// One version's LSAs, read and written in terms that both versions share. Each method that reads takes an LSA of the right type that
/// has passed <see cref="Lsa.Check"/>. Where one takes options, they are those of the area.
/// </summary>
public abstract class LsaFormat(RoutingProtocol protocol)
{
    public RoutingProtocol Protocol => protocol;

    /// <param name="header">The start of an LSA.</param>
    public LsaKey KeyIn(ReadOnlySpan<byte> header) => new(TypeIn(header.U16(2)), new(header.U32(4)), new(header.U32(8)));

    /// <inheritdoc cref="KeyIn"/>
    public abstract OspfOptions OptionsIn(ReadOnlySpan<byte> header);

    /// <summary>The 16 bits that follow an LSA's age.</summary>
    public abstract ushort TypeField(LsaType type, OspfOptions options);

    /// <summary>One entry of a Link State Request.</summary>
    public virtual LsaKey ReadRequest(ReadOnlySpan<byte> entry) => KeyIn(entry);

    public void WriteRequest(LsaKey key, Span<byte> entry)
    {
        entry.Put32(0, TypeField(key.Type, OspfOptions.None));
        entry.Put32(4, key.Id.Value);
        entry.Put32(8, key.Advertiser.Value);
    }

    public abstract bool IsWellFormed(Lsa lsa);

    public abstract LsaDetails DetailsOf(Lsa lsa);

    /// <summary>A router-LSA's links to routers and transit networks.</summary>
    public abstract void AddLinks(Lsa router, List<GraphLink> links);

    /// <summary>
    /// The body of an LSA that describes its router's own links or prefixes, with some of them changed. Null for any other LSA.
    /// </summary>
    /// <param name="link">Gives a link's new cost, or null to remove it.</param>
    /// <param name="prefix">The same for a prefix, given its cost.</param>
    public abstract byte[]? WithCosts(Lsa lsa, Func<GraphLink, ushort?> link, Func<Prefix, ushort, ushort?> prefix);

    /// <summary>What routers' links call the network of a network-LSA.</summary>
    public abstract VertexId NetworkOf(LsaKey network);

    /// <summary>Of a summary, external or NSSA LSA. Null if no route may be made of it.</summary>
    public abstract Prefix? PrefixOf(Lsa lsa);

    /// <summary>Of a summary-LSA of either type.</summary>
    public abstract uint MetricOf(Lsa summary);

    public abstract RouterId BoundaryRouterOf(Lsa asbrSummary);

    public abstract ExternalPath PathOf(Lsa external);

    /// <summary>RFC 2328 §13.4: the address whose holder owns the LSA, whichever router ID it was made under; else null.</summary>
    public virtual IpAddress? OwnerOf(LsaKey key) => null;

    /// <summary>The link state IDs that an LSA for the prefix may have, the best first.</summary>
    public abstract IEnumerable<LinkStateId> IdsFor(Prefix prefix);

    public abstract LsaContent Summary(OspfOptions options, Prefix prefix, uint metric);

    public abstract LsaContent AsbrSummary(OspfOptions options, RouterId router, uint metric);

    public abstract LsaContent External(LsaType type, Prefix prefix, in ExternalPath path);

    public abstract (LsaKey Key, LsaContent Content) Grace(InterfaceIdentity on, uint period, RestartReason reason);

    /// <param name="body">From <see cref="RouterInformation.Body"/>.</param>
    public abstract (LsaKey Key, LsaContent Content) Information(OspfOptions options, RouterId router, byte[] body);

    /// <summary>For a message: the places where a router-LSA shows its router to be.</summary>
    public abstract List<string> Whereabouts(Lsa router);

    protected abstract LsaType TypeIn(ushort field);
}
