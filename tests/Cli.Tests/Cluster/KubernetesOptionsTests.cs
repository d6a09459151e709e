using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Cluster;

public sealed class KubernetesOptionsTests
{
    /// <summary>Each is refused before anything is dialled.</summary>
    [Theory]
    [InlineData("--announce-pod-ranges", "--announce-pod-ranges needs --kubernetes")]
    [InlineData("--kubernetes 127.0.0.1", "--kubernetes takes HOST:PORT")]
    [InlineData("--kubernetes https://127.0.0.1:1", "--kubernetes takes HOST:PORT")]
    [InlineData("--kubernetes $(HOST):$(PORT)", "--kubernetes takes HOST:PORT")]
    [InlineData("--kubernetes 127.0.0.1:1", "--kubernetes needs --kubernetes-account")]
    [InlineData("--kubernetes 127.0.0.1:1 --announce-label app", "--announce-label takes one KEY=VALUE")]
    [InlineData("--kubernetes 127.0.0.1:1 --kubernetes-keys a,b", "--kubernetes-keys takes the name of an object")]
    [InlineData("--kubernetes ::1:1 --kubernetes-account FOLDER", "ca.crt: it does not exist")]
    public async Task A_wrong_option_is_named(string options, string message)
    {
        using var workspace = new Workspace();
        string[] usual =
            ["silo", "--redis", "127.0.0.1:1", "--address", "127.0.0.1", "--certs", workspace.Folder, "--state", workspace.Folder];

        var (status, _, error) =
            await Workspace.Run([.. usual, .. options.Split(' ').Select(word => word.Replace("FOLDER", workspace.Folder))]);

        Assert.Equal(2, status);
        Assert.Contains(message, error);
    }
}
