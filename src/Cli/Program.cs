using Pawl.Cli;
using Pawl.Cli.Running;
using Pawl.Edge.Linux.Bfd;

if (args is [BfdWorker.Argument, .. var rest])
    return BfdWorker.Run(rest);

var status = await CommandLine.Run(args, Terminal.System, CancellationToken.None);
if (status != ExitStatus.StartAgain)
    return status;
ReExec.Attempt();
return ExitStatus.Failure;
