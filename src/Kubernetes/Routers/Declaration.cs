using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Routers;

/// <summary>The ConfigMap and the Secret, which are judged and kept together.</summary>
internal sealed record Declaration(Files Routers, Files Keys)
{
    public const string NoVariables = "a ConfigMap cannot name variables, nor can an OspfRouter; give an entry of the Secret as a file";

    /// <summary>
    /// Reads one router. Its secrets come from the Secret alone: whoever may edit the ConfigMap must not get the silo's own files
    /// and variables sent out as a password.
    /// </summary>
    public static (Reading<RouterConfiguration> Reading, ConfigurationSource Source) Read(
        string fileName, string text, Files keys, DateTimeOffset now)
    {
        List<NamedSecret> secrets = [];
        var reading = ConfigurationReader.Read(fileName, text, Fetch, now);
        return (reading, new(fileName, text, [.. secrets]));

        SecretContent Fetch(SecretReference reference)
        {
            if (reference.Origin != SecretOrigin.File)
                return new(null, NoVariables);
            if (keys.Find(reference.Name) is not { } bytes)
                return new(null, "the Secret has no entry of that name");
            secrets.Add(new(reference, bytes));
            return new(bytes, null);
        }
    }
}
