using System.CommandLine;
using Pawl.Cli.Configuration;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Packets;

namespace Pawl.Cli.Keys;

/// <summary><c>pawl keys rotate</c>.</summary>
internal static class RotateCommand
{
    public static Command Create()
    {
        var config = new Argument<string>("CONFIG") { Description = "The file that holds the chain. It is not changed." };
        var chain = new Option<string>("--chain") { HelpName = "NAME", Description = "The chain, where the file has several." };
        var start = KeysCommand.LiteralOption(
            "--start",
            "WHEN",
            "When the new key is first sent: a time, or a span from now such as 2h. "
            + "By default in a day, or when the present key ends if later.",
            ParseStart,
            "a time with its zone, as in 2027-01-31T12:00:00Z, or a span from now, as in 2h or 7d");
        var overlap = KeysCommand.LiteralOption(
            "--overlap",
            "SPAN",
            "For how long before and after the start both keys are accepted; 1d by default.",
            ParseSpan,
            "a span, as in 30m or 1d");
        var algorithm = KeysCommand.AlgorithmOption("the present key's");
        var id = KeysCommand.LiteralOption(
            "--id", "ID", "The new key's id; one above the highest by default.", Literals.Number, "a whole number");
        var secretFile = new Option<string>("--secret-file")
        {
            HelpName = "FILE",
            Description = "Put the new secret in this new file, relative to CONFIG's folder, instead of printing it.",
        };

        var command = new Command("rotate", "Print the next key of a chain, with lifetimes that overlap the present one's.")
        {
            config, chain, start, overlap, algorithm, id, secretFile,
        };
        command.SetAction(parsed =>
        {
            var file = ConfigurationFile.LoadKeys(parsed.GetRequiredValue(config), parsed.Terminal.Error);
            var outline = Choose(file.Value.Outlines, parsed.GetValue(chain));
            var request = new RotationRequest(
                parsed.GetValue(start), parsed.GetValue(overlap), parsed.GetValue(algorithm), parsed.GetValue(id));
            var rotation = Rotation.Plan(outline, request, TimeProvider.System.GetUtcNow());

            var secret = NewSecret.Generate(outline.Modes.Contains(AuthenticationMode.Simple) ? Algorithm.None : rotation.Algorithm);
            var name = parsed.GetValue(secretFile)?.Trim();
            if (name is not null)
                NewSecret.Store(secret, Path.Combine(Path.GetDirectoryName(file.Path)!, name));
            foreach (var line in RotationText.Lines(rotation, outline, name is null ? ("secret", secret) : ("secret-file", name)))
                parsed.Terminal.Out.WriteLine(line);
            return ExitStatus.Success;
        });
        return command;
    }

    /// <summary>The unit is required: a bare <c>2027</c> or <c>2</c> was hardly meant as seconds.</summary>
    private static TimeSpan? ParseSpan(string text) =>
        text is [.., not (>= '0' and <= '9')] && Literals.Seconds(text) is > 0 and var seconds ? TimeSpan.FromSeconds(seconds) : null;

    private static DateTimeOffset? ParseStart(string text) =>
        Literals.Time(text)
        ?? DateTimeOffset.FromUnixTimeSeconds(TimeProvider.System.GetUtcNow().ToUnixTimeSeconds() + 1) + ParseSpan(text);

    private static ChainOutline Choose(ValueList<ChainOutline> outlines, string? name)
    {
        var matching = outlines.Where(outline => name is null || outline.Chain.Name == name).ToList();
        if (matching.DistinctBy(outline => outline.Chain).Count() == 1)
            return matching[0];

        var names = outlines.Select(outline => outline.Chain.Name).Distinct().ToList();
        var message = names is []
            ? "The file has no key chain to rotate. Add one under `key-chains`; `pawl keys generate` makes its secret."
            : matching is [] ? $"The file has no key chain of that name. Give --chain one of: {string.Join(", ", names)}."
            : name is null && names.Count > 1 ? $"The file has several key chains. Give --chain one of: {string.Join(", ", names)}."
            : $"Different chains on lines {matching[0].Line} and {matching[^1].Line} have that name. Rename one of them.";
        throw new CommandException(message, ExitStatus.Usage);
    }
}
