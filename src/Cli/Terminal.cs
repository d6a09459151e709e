namespace Pawl.Cli;

/// <summary>A command's standard streams, so that tests can run it in their own process.</summary>
internal sealed record Terminal(TextWriter Out, TextWriter Error, Func<Stream> OpenInput, bool ErrorIsInteractive = false)
{
    public static Terminal System => new(Console.Out, Console.Error, Console.OpenStandardInput, !Console.IsErrorRedirected);
}
