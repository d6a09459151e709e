using System.CommandLine;
using Pawl.Protocol.Configuration;
using Pawl.Transport.Trust;

namespace Pawl.Cli.Certificates;

/// <summary><c>pawl certs</c>.</summary>
internal static class CertsCommand
{
    private const int DefaultDays = 730;

    public static Command Create()
    {
        var directory = new Argument<string>("DIR") { Description = "A new or empty folder, or one that this command wrote." };
        var edges = new Option<string[]>("--edge")
        {
            HelpName = "NAME",
            Description = "The edges that need a certificate.",
            Arity = ArgumentArity.OneOrMore,
            AllowMultipleArgumentsPerToken = true,
        };
        var renew = new Option<bool>("--renew")
        {
            Description = "Issue new certificates and keys: for the edges named, or else for the silos and every edge.",
        };
        var days = new Option<int?>("--days") { HelpName = "N", Description = $"How long they are valid; {DefaultDays} by default." };
        var command = new Command("certs", "Make the certificates and the sealing key of a cluster.") { directory, edges, renew, days };
        command.SetAction(parsed =>
        {
            var root = parsed.GetRequiredValue(directory);
            if (root.Length == 0 || root.Any(char.IsControl))
                throw new CommandException("The folder's name is empty or has a control character. Choose another.", ExitStatus.Usage);
            var lifetime = parsed.GetValue(days) ?? DefaultDays;
            if (lifetime is < 1 or > CertificateWriter.AuthorityDays)
                throw new CommandException($"--days takes a number from 1 to {CertificateWriter.AuthorityDays}.", ExitStatus.Usage);
            EdgeName[] names = [.. (parsed.GetValue(edges) ?? []).Select(Name).Distinct()];

            try
            {
                var now = TimeProvider.System.GetUtcNow();
                var writer = new CertificateWriter(new(root), now, TimeSpan.FromDays(lifetime), parsed.Terminal.Out);
                writer.Provide(names, parsed.GetValue(renew));
                return ExitStatus.Success;
            }
            catch (CredentialsException failure)
            {
                throw new CommandException(failure.Message);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new CommandException($"{root} cannot be written: {failure.Message.TrimEnd('.')}. Fix that and run this again.");
            }
        });
        return command;
    }

    // A mistyped option after --edge would otherwise become an edge.
    private static EdgeName Name(string text) => EdgeName.TryParse(text, out var name) && text[0] != '-'
        ? name
        : throw new CommandException(
            $"'{Transport.Wire.Checked.Text(text)}' is no edge name. Use up to 253 letters, digits, '-', '_' and '.', "
            + "and start with neither '.' nor '-'.",
            ExitStatus.Usage);
}
