using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Pawl.Silo.Hosting;

/// <summary>
/// A stopping Kestrel waits for every peer to take its last bytes, and no longer gives up a silent one. That would use up the time in which
/// the silo is to leave its cluster.
/// </summary>
internal static class StalledPeers
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    public static void CutStalledPeersAtStop(this ListenOptions listener)
    {
        var stopping = listener.ApplicationServices.GetRequiredService<IHostApplicationLifetime>().ApplicationStopping;
        listener.Use(next => async connection =>
        {
            using var registration = stopping.Register(() => _ = Cut(connection));
            await next(connection).ConfigureAwait(false);
        });
    }

    /// <summary>Aborts the connection even if HTTP is done with it by then: its socket may still be trying to send.</summary>
    private static async Task Cut(ConnectionContext connection)
    {
        await Task.Delay(Grace).ConfigureAwait(false);
        connection.Abort();
    }
}
