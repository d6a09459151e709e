using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Pawl.Cli.Running;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Silo.Cluster;
using Pawl.Silo.EdgeStreams;
using Pawl.Silo.Hosting;
using Pawl.Silo.Redis;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Cluster;

/// <summary><c>pawl silo</c>.</summary>
internal static class SiloCommand
{
    public static readonly Option<string> Certificates = new("--certs")
    {
        Description = "The folder that `pawl certs` wrote.",
        HelpName = "DIR",
        Required = true,
    };

    private static readonly Option<string> Address = new("--address")
    {
        Description = $"This silo's own address. Silos reach it on port {ClusterSilo.SiloPort}, and edges on {EdgeListener.DefaultPort}.",
        HelpName = "IP",
        Required = true,
    };

    private static readonly Option<int> Lease = new("--lease")
    {
        Description = "For how long an edge keeps saying Hello when no silo speaks for an interface.",
        HelpName = "SECONDS",
        DefaultValueFactory = _ => (int)TimeLimits.DefaultLease.TotalSeconds,
    };

    private static readonly Option<string> BesideEdge = new("--beside-edge")
    {
        Description = "The edge on this silo's host. Its interfaces and routers run here whenever this silo is up.",
        HelpName = "NAME",
    };

    public static Command Create()
    {
        var command = new Command("silo", "Run one silo of a cluster. SIGTERM hands its work over to the others.")
        {
            Address, Certificates, ProcessOptions.State, Lease, BesideEdge, HttpOptions.Address, HttpOptions.TokenFile,
        };
        foreach (var option in RedisOptions.All.Concat(KubernetesOptions.All))
            command.Add(option);
        command.SetAction(Run);
        return command;
    }

    private static async Task Run(ParseResult parsed, CancellationToken cancellation)
    {
        using var signals = new Signals(cancellation);
        var redisSettings = RedisOptions.Read(parsed);
        var certificates = parsed.GetRequiredValue(Certificates);
        var address = ReadAddress(parsed.GetRequiredValue(Address));
        if (parsed.GetValue(Lease) < 1 || parsed.GetValue(Lease) > TimeLimits.LongestLease.TotalSeconds)
            throw new CommandException($"--lease takes 1 to {TimeLimits.LongestLease.TotalSeconds} seconds.", ExitStatus.Usage);
        var kubernetes = KubernetesOptions.Read(parsed);
        var edge = ReadBesideEdge(parsed);

        await using var observation = await Observation.Open("pawl-silo", address.ToString(), HttpOptions.Read(parsed), signals);
        var logs = observation.Logs;
        var logger = logs.CreateLogger("Pawl");
        using var credentials = Credentials.LoadSilo(certificates, logger);
        var settings = new SiloSettings(
            address, credentials, Credentials.ReadSealingKey(certificates), TimeSpan.FromSeconds(parsed.GetValue(Lease)),
            ProcessOptions.FirstCounter());
        using var folder = StateFolder.Open(parsed.GetRequiredValue(ProcessOptions.State));
        RequireFree(new(address, ClusterSilo.SiloPort));
        RequireFree(new(address, EdgeListener.DefaultPort));
        try
        {
            await using var redis = await RedisConnections.Open(redisSettings, logger, signals.Stopping);
            await using var host = ClusterSilo.Build(folder, settings with { Kubernetes = kubernetes, BesideEdge = edge }, redis, logs);

            // The other silos may declare this one dead while it is still joining, so it waits for its start or its failure.
            var started = host.Start(() => Task.CompletedTask, signals.Stopping);
            if (await Task.WhenAny(host.Failed, started) == started)
            {
                await started;
                observation.Follow(host);
                logger.SiloReady(address);
            }

            await signals.Wait(host.Failed, startAgain: true);
            await host.Drain();
        }
        catch (Exception failure)
            when (signals.Stopping.IsCancellationRequested && failure is OperationCanceledException or OrleansException)
        {
            // It was stopped while it waited for Redis or for the cluster.
        }
    }

    private static IPAddress ReadAddress(string text)
    {
        // IPAddress.TryParse would drop the port of [IPV6]:PORT in silence.
        if (!IPAddress.TryParse(text, out var address) || text.Contains("]:", StringComparison.Ordinal)
            || address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any) || address.IsIPv6Multicast || address.IsIPv4MappedToIPv6)
            throw new CommandException(
                "--address takes the IP address under which other silos and the edges reach this one, with no port.", ExitStatus.Usage);

        // The address is passed from host to host, and a zone names a link of this host only.
        return address.IsIPv6LinkLocal || text.Contains('%')
            ? throw new CommandException(
                "--address cannot be link-local or have a zone. Give a global or a unique local address.", ExitStatus.Usage)
            : address;
    }

    private static EdgeName? ReadBesideEdge(ParseResult parsed) => parsed.GetValue(BesideEdge) switch
    {
        null => null,
        var text when EdgeName.TryParse(text, out var edge) => edge,
        _ => throw new CommandException("--beside-edge takes an edge's --name: letters, digits, '-', '_' and '.'.", ExitStatus.Usage),
    };

    /// <summary>Checked before joining: a silo that joined under a live silo's address would have that one declared dead.</summary>
    private static void RequireFree(IPEndPoint endPoint)
    {
        try
        {
            using var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(endPoint);
            socket.Listen();
        }
        catch (SocketException failure)
        {
            throw new StartException(
                $"Cannot listen on {endPoint}: {failure.Message}. Give --address one of this host's that no other silo has.");
        }
    }
}
