using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Pawl.Benchmarks.Peers;

/// <summary>Asks a node's kernel which way it forwards. Connecting a UDP socket looks the route up, and sends nothing.</summary>
internal static class Forwarding
{
    /// <summary>Looking up a whole table would take longer than Pawl takes to change it.</summary>
    private const int Sample = 500;

    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    /// <summary>The timestamp at which a sample of the destinations leaves by the link. All of them are checked afterwards.</summary>
    public static Task<long> Reaches(Node node, IReadOnlyList<int> destinations, Speaker via) => node.Within(() =>
    {
        var stride = Math.Max(1, destinations.Count / Sample);
        Await(destinations.Where((_, index) => (destinations.Count - 1 - index) % stride == 0), via);
        return Stopwatch.GetTimestamp();
    });

    /// <summary>Waits, on the calling thread, which must be inside the node.</summary>
    public static void Await(IEnumerable<int> destinations, Speaker via)
    {
        var began = Stopwatch.GetTimestamp();
        var source = Speaker.AddressOn(via.Protocol.Family, via.Link, 1).ToString();
        foreach (var destination in destinations.Select(number => Lsas.Destination(via.Protocol.Family, number)))
        {
            while (SourceFor($"{destination}") != source)
            {
                if (Stopwatch.GetElapsedTime(began) > Deadline)
                    throw new TimeoutException($"No route to {destination} by v{via.Link}.");
                Thread.Sleep(1);
            }
        }
    }

    public static async Task Holds(Node node, IReadOnlyList<int> destinations, Speaker via)
    {
        // The kernel lists an IPv6 route through a nexthop group on several lines, even with one member.
        var family = via.Protocol.Family;
        var routes = (await node.Ip($"-oneline {family.Flag} route show")).Split('\n')
            .Where(route => route.Contains($" via {via.Address} "));
        var missing =
            destinations.Select(number => Lsas.Destination(family, number).ToString()).Except(routes.Select(route => route.Split(' ')[0]));
        if (missing.FirstOrDefault() is { } destination)
            throw new InvalidOperationException($"No route to {destination} by v{via.Link}.");
    }

    /// <summary>The timestamp at which packets to a node's loopback leave by the link.</summary>
    public static Task<long> Leaves(Node node, Node toward, Link by) => node.Within(() =>
    {
        for (var began = Stopwatch.GetTimestamp(); SourceFor(toward.Id) != by.Address(node).ToString(); Thread.Sleep(1))
        {
            if (Stopwatch.GetElapsedTime(began) > Deadline)
                throw new TimeoutException($"No route to {toward.Id} by {by.Name}.");
        }

        return Stopwatch.GetTimestamp();
    });

    private static string? SourceFor(string destination)
    {
        var address = IPAddress.Parse(destination);
        using var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        using var attempt = new SocketAsyncEventArgs { RemoteEndPoint = new IPEndPoint(address, 9) };
        socket.ConnectAsync(attempt);
        return attempt.SocketError == SocketError.Success ? (socket.LocalEndPoint as IPEndPoint)?.Address.ToString() : null;
    }
}
