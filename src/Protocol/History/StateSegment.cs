using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Lsas;
using Pawl.Protocol.Routers;
using Pawl.Protocol.Routing;

namespace Pawl.Protocol.History;

/// <summary>What changed at one moment. An LSA at MaxAge has gone, as has a route with no way after it.</summary>
internal sealed record StateFrame(DateTimeOffset Time, IReadOnlyList<ScopedLsa> Lsas, IEnumerable<WayChange> Routes);

/// <param name="Cause">The ID of the event that tells of it; else zero.</param>
/// <param name="Neighbors">The router at each next hop, where that was known.</param>
internal sealed record StateSegment(RouterId Root, long Cause, List<StateFrame> Frames, Dictionary<NextHop, RouterId> Neighbors)
{
    // The body of a segment of routes. Numbers have 7 bits to a byte, as BinaryWriter writes them, and so have the lengths of texts.
    //   body:   root, cause, count of frames, frames
    //   frame:  time in ms, count of LSAs, LSAs, runs, 0
    //   LSA:    area + 1 or 0, length, bytes
    //   run:    count of prefixes, way, prefixes (length in one byte, and 4 or 16 bytes of address)
    //   way:    0 for none; else type + 1, filtered, cost, type 2 cost, internal cost, tag, area, index of its paths
    //   paths:  follow the first use of their index: count, targets (kind, area, two halves of the ID), count, next hops
    //   hop:    interface, address as text or empty, neighbor or 0
    public static byte[] Write(SegmentKind kind, InstanceWatch watch, long cause, List<StateFrame> frames, DateTimeOffset now)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        Dictionary<Paths, int> known = new(ReferenceEqualityComparer.Instance);
        List<Prefix> run = [];
        Put(writer, watch.Router.Configuration.RouterId.Value, cause, frames.Count);
        foreach (var frame in frames)
        {
            Put(writer, frame.Time.ToUnixTimeMilliseconds(), frame.Lsas.Count);
            foreach (var (scope, lsa) in frame.Lsas)
            {
                var bytes = new byte[lsa.Length];
                lsa.Write(bytes);
                Put(writer, scope.Area?.Value + 1L ?? 0, bytes.Length);
                writer.Write(bytes);
            }

            Way? way = null;
            foreach (var change in frame.Routes)
            {
                if (!ReferenceEquals(change.After, way))
                    EndRun(way);
                way = change.After;
                run.Add(change.Prefix);
            }

            EndRun(way);
            Put(writer, 0);
        }

        return HistorySegment.Of(kind, now, body.GetBuffer().AsSpan(0, (int)body.Length));

        void EndRun(Way? way)
        {
            if (run.Count == 0)
                return;
            Put(writer, run.Count);
            WriteWay(writer, way, known, watch.Local);
            foreach (var prefix in run)
                WritePrefix(writer, prefix);
            run.Clear();
        }
    }

    /// <summary>Null if it is damaged.</summary>
    /// <param name="isWanted">The routes of other prefixes are left out.</param>
    public static StateSegment? Read(byte[] segment, RoutingProtocol protocol, Func<Prefix, bool> isWanted)
    {
        using var reader =
            new BinaryReader(new MemoryStream(segment, HistorySegment.HeaderSize, segment.Length - HistorySegment.HeaderSize));
        try
        {
            var read = new StateSegment(new(Number(reader)), reader.Read7BitEncodedInt64(), [], []);
            List<Paths> known = [];
            for (var frames = Number(reader); frames > 0; frames--)
            {
                var time = DateTimeOffset.FromUnixTimeMilliseconds(reader.Read7BitEncodedInt64());
                List<ScopedLsa> lsas = [];
                for (var count = Number(reader); count > 0; count--)
                    lsas.Add(ReadLsa(reader, protocol));
                List<WayChange> routes = [];
                for (var count = Number(reader); count > 0; count = Number(reader))
                {
                    for (var way = read.ReadWay(reader, known); count > 0; count--)
                    {
                        if (ReadPrefix(reader, protocol.Family) is var prefix && isWanted(prefix))
                            routes.Add(new(prefix, null, way));
                    }
                }

                read.Frames.Add(new(time, lsas, routes));
            }

            return read;
        }
        catch (Exception damage) when (damage is IOException or FormatException or ArgumentException)
        {
            return null;
        }
    }

    private static void Put(BinaryWriter writer, params ReadOnlySpan<long> numbers)
    {
        foreach (var number in numbers)
            writer.Write7BitEncodedInt64(number);
    }

    private static uint Number(BinaryReader reader) => (uint)reader.Read7BitEncodedInt64();

    private static void WritePrefix(BinaryWriter writer, Prefix prefix)
    {
        writer.Write(prefix.Length);
        if (prefix.Family == IpFamily.Ipv4)
        {
            writer.Write((uint)prefix.Address.Bits);
            return;
        }

        writer.Write((ulong)(prefix.Address.Bits >> 64));
        writer.Write((ulong)prefix.Address.Bits);
    }

    private static Prefix ReadPrefix(BinaryReader reader, IpFamily family)
    {
        var length = reader.ReadByte();
        var bits = family == IpFamily.Ipv4 ? reader.ReadUInt32() : new UInt128(reader.ReadUInt64(), reader.ReadUInt64());
        return new(new(family, bits), length);
    }

    private static ScopedLsa ReadLsa(BinaryReader reader, RoutingProtocol protocol)
    {
        var area = reader.Read7BitEncodedInt64();
        var bytes = reader.ReadBytes((ushort)Number(reader));
        if (bytes.Length < LsaHeader.Size || LsaHeader.LengthIn(bytes) != bytes.Length
            || new Lsa(bytes, protocol).Check() != Packets.Verdict.Ok)
            throw new FormatException("An LSA is damaged.");
        return new(area == 0 ? Scope.AutonomousSystem : new(new AreaId((uint)(area - 1))), new(bytes, protocol));
    }

    private static void WriteWay(BinaryWriter writer, Way? way, Dictionary<Paths, int> known, LocalWatch local)
    {
        if (way?.Route is not { Paths: var paths } route)
        {
            Put(writer, 0);
            return;
        }

        var isNew = known.TryAdd(paths, known.Count);
        Put(writer, (long)route.Type + 1, way.IsFiltered ? 1 : 0, route.Cost, route.Type2Cost, route.InternalCost, route.Tag);
        Put(writer, route.Area.Value, known[paths]);
        if (!isNew)
            return;

        Put(writer, paths.Targets.Count);
        foreach (var target in paths.Targets)
            Put(writer, (long)target.Kind, target.Area.Value, (long)(ulong)(target.Id >> 64), (long)(ulong)target.Id);
        Put(writer, paths.NextHops.Count);
        foreach (var hop in paths.NextHops)
        {
            writer.Write(hop.Interface.ToString());
            writer.Write(hop.Address == IpAddress.None ? "" : hop.Address.ToString());
            Put(writer, local.NeighborAt(hop.Interface, hop.Address)?.Value ?? 0);
        }
    }

    private Way? ReadWay(BinaryReader reader, List<Paths> known)
    {
        var type = Number(reader);
        if (type == 0)
            return null;

        var isFiltered = Number(reader) != 0;
        var route = new CandidateRoute((RouteType)(type - 1), Number(reader), Paths.Nowhere)
        {
            Type2Cost = Number(reader),
            InternalCost = Number(reader),
            Tag = Number(reader),
            Area = new(Number(reader)),
        };
        var index = (int)Number(reader);
        if (index == known.Count)
            known.Add(ReadPaths(reader));
        return new(route with { Paths = known[index] }, isFiltered);
    }

    private Paths ReadPaths(BinaryReader reader)
    {
        List<PathTarget> targets = [];
        for (var count = Number(reader); count > 0; count--)
        {
            var (kind, area) = ((PathTargetKind)Number(reader), new AreaId(Number(reader)));
            targets.Add(new(kind, area, new((ulong)reader.Read7BitEncodedInt64(), (ulong)reader.Read7BitEncodedInt64())));
        }

        List<NextHop> hops = [];
        for (var count = Number(reader); count > 0; count--)
        {
            var name = TextValue.Parse<InterfaceName>(reader.ReadString());
            hops.Add(new(name, reader.ReadString() is { Length: > 0 } address ? TextValue.Parse<IpAddress>(address) : IpAddress.None));
            if (Number(reader) is not 0 and var neighbor)
                Neighbors[hops[^1]] = new(neighbor);
        }

        return new([.. targets], [.. hops]);
    }
}
