using Pawl.Cli.Output;

namespace Pawl.Cli;

/// <summary>A command's standard streams, so that tests can run it in their own process.</summary>
/// <param name="Out">A <see cref="Screen"/> if it is a terminal.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, bool ErrorIsInteractive = false)
{
    public static Terminal System => new(
        Console.IsOutputRedirected ? Console.Out : new Screen(Console.Out, () => (Console.WindowWidth, Console.WindowHeight)),
        Console.Error,
        Console.OpenStandardInput,
        !Console.IsErrorRedirected);
}
