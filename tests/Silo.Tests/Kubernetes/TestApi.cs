using System.Net;
using Pawl.Kubernetes;
using Pawl.Kubernetes.Api;
using Pawl.Silo.Tests.Kubernetes.StandIn;

namespace Pawl.Silo.Tests.Kubernetes;

/// <summary>A stand-in on loopback, and a silo's client for it.</summary>
internal sealed class TestApi : IAsyncDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("pawl-").FullName;

    private TestApi(StandInServer server, string authority)
    {
        Server = server;
        File.WriteAllText(Path.Combine(_folder, "ca.crt"), authority);
        File.WriteAllText(Path.Combine(_folder, "namespace"), "pawl");
        RotateToken();
        Settings = new(new($"https://{server.EndPoint}"), ServiceAccount.Read(_folder)) { Services = new("pawl/ospf") };
        Client = new(Settings);
    }

    public StandInServer Server { get; }

    public KubernetesSettings Settings { get; }

    public ApiServer Client { get; }

    /// <param name="authority">What the client trusts, if not the server's CA.</param>
    public static async Task<TestApi> Start(IPAddress? certified = null, string? authority = null)
    {
        var server = new StandInServer(IPAddress.Loopback, certified: certified);
        await server.Start();
        return new(server, authority ?? server.Authority);
    }

    /// <summary>Gives the silo a new token, and revokes the last.</summary>
    public void RotateToken()
    {
        var file = Path.Combine(_folder, "token");
        var old = File.Exists(file) ? File.ReadAllText(file) : "";
        File.WriteAllText(file + ".new", Server.Tokens.Issue("pawl-silo"));
        File.Move(file + ".new", file, overwrite: true);
        Server.Tokens.Revoke(old);
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await Server.DisposeAsync();
        Directory.Delete(_folder, recursive: true);
    }
}
