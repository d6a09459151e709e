using System.CommandLine;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration;

namespace Pawl.Cli.Keys;

/// <summary><c>pawl keys</c>, and its <c>generate</c>.</summary>
internal static class KeysCommand
{
    public static Command Create() =>
        new("keys", "Make secrets and plan key rollovers.") { Generate(), RotateCommand.Create() };

    /// <summary>An option whose value is typed as it would be in a configuration file.</summary>
    public static Option<T?> LiteralOption<T>(string name, string helpName, string description, Func<string, T?> parse, string expected)
        where T : struct => new(name)
        {
            HelpName = helpName,
            Description = description,
            CustomParser = result =>
            {
                var value = parse(result.Tokens[^1].Value);
                if (value is null)
                    result.AddError($"{name} takes {expected}.");
                return value;
            },
        };

    public static Option<Algorithm?> AlgorithmOption(string byDefault)
    {
        var names = string.Join(", ", Literals.DigestAlgorithms.Select(algorithm => algorithm.Name()));
        return LiteralOption(
            "--algorithm", "NAME", $"One of {names}; {byDefault} by default.", Literals.DigestAlgorithm, $"one of {names}");
    }

    private static Command Generate()
    {
        var algorithm = AlgorithmOption(Algorithm.HmacSha256.Name());
        var file = new Option<string>("--out") { HelpName = "FILE", Description = "Write it to a new file of mode 0600 instead." };
        var command = new Command("generate", "Print a random secret that Pawl, BIRD and FRR all read alike.") { algorithm, file };
        command.SetAction(parsed =>
        {
            var secret = NewSecret.Generate(parsed.GetValue(algorithm) ?? Algorithm.HmacSha256);
            if (parsed.GetValue(file) is { } path)
                NewSecret.Store(secret, path);
            else
                parsed.Terminal.Out.WriteLine(secret);
            return ExitStatus.Success;
        });
        return command;
    }
}
