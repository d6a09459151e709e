using System.CommandLine;
using System.Text;
using Pawl.Kubernetes.Routers;
using Pawl.Protocol.Configuration;
using Pawl.Silo.Secrets;

namespace Pawl.Cli.Configuration;

/// <summary><c>pawl check</c>.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file, a lab file, or a template for Kubernetes nodes." };
        var command = new Command("check", "Validate a configuration file and the secrets that it names.") { config };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(config);
            var text = ConfigurationText.Read(path);
            if (TemplateCheck.IsTemplate(path, text))
            {
                var router = LoadTemplate(path, text, parsed.Terminal.Error);
                parsed.Terminal.Out.WriteLine($"ok: a template for routers with {Contents(router)}");
                return ExitStatus.Success;
            }

            parsed.Terminal.Out.WriteLine(LabReader.IsLab(text)
                ? Summarize(ConfigurationFile.Load(path, text, LabReader.Read, parsed.Terminal.Error).Value)
                : Summarize(ConfigurationFile.Load(path, text, ConfigurationReader.Read, parsed.Terminal.Error).Value));
            return ExitStatus.Success;
        });
        return command;
    }

    private static string Summarize(LabConfiguration lab) =>
        $"ok: a lab of {Count(lab.Routers.Count, "router")} and {Count(lab.Links.Count, "link")}";

    private static string Summarize(RouterConfiguration router)
    {
        var name = router.Name == router.RouterId.ToString() ? router.Name : $"{router.Name} ({router.RouterId})";
        return $"ok: router {name} with {Contents(router)}";
    }

    private static string Contents(RouterConfiguration router) => $"{Count(router.Areas.Count, "area")}, "
        + (router.Areas.SelectMany(area => area.Interfaces).SelectMany(rule => rule.Networks).Distinct().Count() is > 0 and var networks
            ? $"{Count(networks, "network")}, "
            : "")
        + $"{Count(router.Areas.Sum(area => area.Interfaces.Count(rule => rule.Networks.Count == 0)), "interface")} and "
        + $"{Count(router.KeyChains.Sum(chain => chain.Keys.Count), "key")}";

    /// <summary>A template's secrets are in a Kubernetes Secret. Each is checked only if a copy lies beside the file.</summary>
    private static RouterConfiguration LoadTemplate(string path, string text, TextWriter warnings)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var missing = 0;
        var router = ConfigurationFile.Load(path, text, TemplateCheck.Read, warnings, Fetch).Value;
        if (missing > 0)
            warnings.WriteLine($"{path}: note: {Count(missing, "secret")} not found beside the file, and so not checked.");
        return router;

        SecretContent Fetch(SecretReference reference)
        {
            if (Path.Exists(Path.Combine(folder, reference.Name)))
                return LocalSecrets.Read(reference, folder);

            // Eight bytes suit every mode and algorithm.
            missing++;
            return new(Encoding.ASCII.GetBytes($"{missing:D8}"), null);
        }
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
