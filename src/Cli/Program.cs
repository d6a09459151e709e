using System.CommandLine;
using System.Runtime.CompilerServices;
using Pawl.Cli.Cluster;
using Pawl.Cli.Showing;
using Pawl.Edge.Linux.Bfd;
using Pawl.Edge.Linux.Native;

namespace Pawl.Cli;

/// <summary>It is published twice, for .NET and as native code: see <see cref="OwnProgram"/>.</summary>
internal static class Program
{
    private static int Main(string[] arguments)
    {
        if (arguments is [BfdWorker.Argument, .. var rest])
            return BfdWorker.Run(rest);

        // The native compiler knows this answer, and so leaves out Orleans and all else that only the first branch reaches.
        return RuntimeFeature.IsDynamicCodeSupported ? RunUnderDotNet(arguments) : RunNatively(arguments);
    }

    private static int RunUnderDotNet(string[] arguments)
    {
        OwnProgram.KeepName();
        var status = CommandLine.Run(arguments, Terminal.System, CancellationToken.None).GetAwaiter().GetResult();

        // A silo that the cluster has declared dead must join as a new one. Only a new process is sure to hold nothing of its grains.
        if (status != ExitStatus.StartAgain)
            return status;
        return OperatingSystem.IsLinux() && OwnProgram.Entry is { } entry ? Become(entry) : ExitStatus.Failure;
    }

    /// <summary>The commands that must start at once and stay small. They need no Orleans.</summary>
    private static int RunNatively(string[] arguments)
    {
        if (arguments is ["show" or "edge", ..])
        {
            var root = new RootCommand { ShowCommand.Create(), EdgeCommand.Create() };
            return CommandRunner.Run(root, arguments, Terminal.System, CancellationToken.None).GetAwaiter().GetResult();
        }

        if (arguments is ["run", ..])
            OwnProgram.PassOnCapabilities();
        return Become(OwnProgram.DotNetPart);
    }

    private static int Become(string path)
    {
        var reason = OwnProgram.Become(path);
        Console.Error.WriteLine($"pawl: Cannot run {path}: {reason}. Pawl needs all the files of its folder.");
        return ExitStatus.Failure;
    }
}
