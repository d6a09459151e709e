namespace Pawl.Protocol.Lsas;

/// <summary>RFC 2328 A.4.3, and RFC 5340 A.4.4, which has options in place of the mask.</summary>
public readonly struct NetworkLsa(Lsa lsa)
{
    public Ipv4Address Mask => new(lsa.Body.U32(0));

    /// <summary>In OSPFv2 only.</summary>
    public Prefix? Prefix => Values.Prefix.FromMask(new(lsa.Key.Id.Value), Mask);

    public int Count => (lsa.Body.Length / 4) - 1;

    public RouterId this[int index] => new(lsa.Body.U32(4 + (4 * index)));

    public ValueList<RouterId> Attached
    {
        get
        {
            var routers = new RouterId[Count];
            for (var i = 0; i < routers.Length; i++)
                routers[i] = this[i];
            return new(routers);
        }
    }

    public static byte[] Body(Ipv4Address mask, IReadOnlyList<RouterId> attached)
    {
        var body = new byte[4 + (4 * attached.Count)];
        body.Put32(0, mask.Value);
        for (var i = 0; i < attached.Count; i++)
            body.Put32(4 + (4 * i), attached[i].Value);
        return body;
    }

    public bool Lists(RouterId router)
    {
        for (var i = 0; i < Count; i++)
        {
            if (this[i] == router)
                return true;
        }

        return false;
    }

    internal static bool IsWellFormed(Lsa lsa) => lsa.Body.Length >= 4;
}
