using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;
using StackExchange.Redis.Configuration;

namespace Pawl.Silo.Redis;

/// <summary>Sends each connection that the client opens to the present master, and cuts those to a former one. Thread-safe.</summary>
internal sealed class MasterTunnel : Tunnel
{
    private readonly Lock _lock = new();
    private readonly List<Socket> _sockets = [];
    private readonly List<ConfigurationOptions> _clients = [];
    private volatile EndPoint? _master;

    public EndPoint? Master => _master;

    /// <summary>Options for one client, whose connections will go through this tunnel.</summary>
    public ConfigurationOptions Attach(RedisSettings settings)
    {
        lock (_lock)
        {
            var options = settings.ForServer([_master!]);
            options.Tunnel = this;
            _clients.Add(options);
            return options;
        }
    }

    /// <summary>Forgets the clients, which are closed.</summary>
    public void DetachAll()
    {
        lock (_lock)
            _clients.Clear();
    }

    /// <summary>False if that is the master already.</summary>
    public bool Redirect(EndPoint master)
    {
        lock (_lock)
        {
            if (master.Equals(_master))
                return false;

            _master = master;

            // Under TLS, the certificate must name the new master.
            foreach (var options in _clients)
                options.SslHost = master is DnsEndPoint named ? named.Host : ((IPEndPoint)master).Address.ToString();
            _sockets.ForEach(socket => socket.Dispose());
            _sockets.Clear();
            return true;
        }
    }

    public override ValueTask<EndPoint?> GetSocketConnectEndpointAsync(EndPoint endpoint, CancellationToken cancellationToken) =>
        new(_master);

    public override ValueTask BeforeSocketConnectAsync(
        EndPoint endPoint, ConnectionType connectionType, Socket? socket, CancellationToken cancellationToken)
    {
        lock (_lock)
        {
            _sockets.RemoveAll(old => old.SafeHandle.IsClosed);
            if (socket is not null)
                _sockets.Add(socket);
        }

        return default;
    }
}
