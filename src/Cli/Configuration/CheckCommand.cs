using System.CommandLine;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Configuration;

/// <summary><c>pawl check</c>.</summary>
internal static class CheckCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "A router file or a lab file." };
        var command = new Command("check", "Validate a configuration file and the secrets that it names.") { config };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(config);
            var text = ConfigurationText.Read(path);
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
        return $"ok: router {name} with {Count(router.Areas.Count, "area")}, "
            + $"{Count(router.Areas.Sum(area => area.Interfaces.Count), "interface")} and "
            + $"{Count(router.KeyChains.Sum(chain => chain.Keys.Count), "key")}";
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
