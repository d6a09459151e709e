using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Cluster;

public sealed class SiloAddressTests
{
    /// <summary>Follows addresses that are accepted, since the folder has no certificate. Nothing is dialled before that.</summary>
    private const string Accepted = "ca.pem";

    [Theory]
    [InlineData("::1", "::1", Accepted)]
    [InlineData("[::1]", "[::1]", Accepted)]
    [InlineData("::1", "[::1]:1,[::1]:2", Accepted)]
    [InlineData("::1", "[::1]:0", "--redis takes HOST, HOST:PORT or [IPV6]:PORT")]
    [InlineData("::1", "[::1", "--redis takes HOST, HOST:PORT or [IPV6]:PORT")]
    [InlineData("::1", "::1:26379", "--redis takes HOST, HOST:PORT or [IPV6]:PORT")]
    [InlineData("[::1]:11111", "::1", "with no port")]
    [InlineData("::", "::1", "--address takes the IP address")]
    [InlineData("ff02::5", "::1", "--address takes the IP address")]
    [InlineData("::ffff:127.0.0.1", "::1", "--address takes the IP address")]
    [InlineData("fe80::1", "::1", "Give a global or a unique local address")]
    [InlineData("::1%lo", "::1", "Give a global or a unique local address")]
    public async Task A_silo_reads_IPv6_addresses_and_names_what_is_wrong_with_one(string address, string redis, string message)
    {
        using var workspace = new Workspace();

        var (status, _, error) =
            await Workspace.Run(["silo", "--address", address, "--redis", redis, "--certs", workspace.Folder, "--state", workspace.Folder]);

        Assert.Contains(message, error);
        Assert.Equal(2, status);
    }
}
