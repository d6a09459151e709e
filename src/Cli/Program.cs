using Pawl.Cli;
using Pawl.Cli.Running;

var status = await CommandLine.Run(args, Terminal.System, CancellationToken.None);
if (status != ExitStatus.StartAgain)
    return status;
ReExec.Attempt();
return ExitStatus.Failure;
