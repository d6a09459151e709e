using Pawl.Cli;

return await CommandLine.Run(args, Terminal.System, CancellationToken.None);
