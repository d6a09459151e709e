using System.CommandLine;
using Pawl.Cli.Certificates;
using Pawl.Cli.Cluster;
using Pawl.Cli.Comparing;
using Pawl.Cli.Configuration;
using Pawl.Cli.Importing;
using Pawl.Cli.Inspection;
using Pawl.Cli.Installing;
using Pawl.Cli.Keys;
using Pawl.Cli.Lab;
using Pawl.Cli.Managing;
using Pawl.Cli.Running;
using Pawl.Cli.Showing;

namespace Pawl.Cli;

/// <summary>The tree of commands.</summary>
internal static class CommandLine
{
    /// <summary>
    /// Built once: commands share option objects, and System.CommandLine has each option remember every command that it was added to.
    /// </summary>
    private static readonly RootCommand Root = new("An OSPF router with replay-proof authentication.")
    {
        LabCommand.Create(),
        RunCommand.Create(),
        CheckCommand.Create(),
        ImportCommand.Create(),
        CompareCommand.Create(),
        ApplyCommand.Create(),
        ConfirmCommand.Create(),
        ShowCommand.Create(),
        WhatIfCommand.Create(),
        ClearCommand.Create(),
        RoutingCommands.Announce(),
        RoutingCommands.Withdraw(),
        RoutingCommands.Drain(),
        SiloCommand.Create(),
        EdgeCommand.Create(),
        DeleteCommand.Create(),
        InspectCommand.Create(),
        KeysCommand.Create(),
        CertsCommand.Create(),
        InstallCommands.Schema(),
        InstallCommands.Completion(),
    };

    public static Task<int> Run(string[] arguments, Terminal terminal, CancellationToken cancellation) =>
        CommandRunner.Run(Root, arguments, terminal, cancellation);
}
