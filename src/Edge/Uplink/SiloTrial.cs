using System.Net;
using System.Net.Sockets;
using Pawl.Transport.Trust;

namespace Pawl.Edge.Uplink;

/// <summary>
/// Finds out whether a silo would accept this edge. It hangs up before the greeting, which would displace the running edge of that name.
/// </summary>
public static class SiloTrial
{
    /// <summary>Null once any silo has accepted the edge's certificate or token. Otherwise the last failure, as a clause.</summary>
    /// <param name="seeds">Each as <see cref="Seed.Parse"/> reads it.</param>
    /// <param name="deadline">Ends the attempts.</param>
    public static async Task<string?> Run(IEnumerable<string> seeds, Credentials credentials, CancellationToken deadline)
    {
        using var attempts = CancellationTokenSource.CreateLinkedTokenSource(deadline);
        var isAccepted = false;
        var trouble = "no silo answers";
        while (!attempts.IsCancellationRequested)
        {
            await Task.WhenAll(seeds.Select(Seed.Parse).Select(TrySeed)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await Task.Delay(Backoff.Longest, attempts.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return isAccepted ? null : trouble;

        async Task TrySeed(Seed seed)
        {
            try
            {
                var addresses = await Dns.GetHostAddressesAsync(seed.Host, attempts.Token).WaitAsync(attempts.Token).ConfigureAwait(false);
                await Task.WhenAll(addresses.Select(address => TrySilo(new(address, seed.Port)))).ConfigureAwait(false);
            }
            catch (SocketException failure)
            {
                trouble = $"{seed.Host} does not resolve: {failure.Message}";
            }
        }

        async Task TrySilo(IPEndPoint address)
        {
            using var connection = new SiloConnection(address, credentials);
            try
            {
                await connection.Open(attempts.Token).ConfigureAwait(false);
                await connection.ReadIntroduction(attempts.Token).ConfigureAwait(false);
                isAccepted = true;
                await attempts.CancelAsync().ConfigureAwait(false);
            }
            catch (Exception failure) when (!attempts.IsCancellationRequested)
            {
                trouble = $"at {address}, {SiloConnection.Explain(failure, connection.Peer, isWelcomed: false)}";
            }
        }
    }
}
