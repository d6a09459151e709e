using System.CommandLine;
using Pawl.Benchmarks;
using Pawl.Benchmarks.Peers;
using Pawl.Benchmarks.Workloads;

Dictionary<string, (Func<Subject, Contender, int, Task<IEnumerable<Figure>>> Run, int Size)> workloads = new()
{
    ["externals"] = (Externals.Run, 50_000),
    ["externals-ipv6"] = (Externals.RunIpv6, 50_000),
    ["history"] = (Recording.Run, 50_000),
    ["redistribution"] = (Redistribution.Run, 20_000),
    ["area"] = (Area.Run, 2_000),
    ["adjacencies"] = (Adjacencies.Run, 250),
    ["bunched"] = (BunchedHellos.Run, 250),
    ["designated"] = (Designated.Run, 60),
    ["loss"] = (LossyFlood.Run, 5_000),
    ["idle"] = (Idle.Run, 15),
    ["lab"] = (Lab.Run, 250),
    ["bfd"] = (SilentCut.Run, 5),
    ["silos"] = (Silos.Run, 400),
};
var chosen = new Option<string[]>("--workloads") { AllowMultipleArgumentsPerToken = true, DefaultValueFactory = _ => [.. workloads.Keys] };
var routers = new Option<Contender[]>("--routers")
{
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => Enum.GetValues<Contender>(),
};
var once = new Option<Contender[]>("--once")
{
    Description = "Routers that run only once, whatever --runs says.",
    AllowMultipleArgumentsPerToken = true,
    DefaultValueFactory = _ => [],
};
var runs = new Option<int>("--runs") { Description = "Each figure is the median of so many.", DefaultValueFactory = _ => 5 };
var scale = new Option<int>("--scale") { Description = "Multiplies each workload's size.", DefaultValueFactory = _ => 1 };
var command = new RootCommand("Runs the same workloads on Pawl, BIRD and FRR. It needs root.")
{
    chosen.AcceptOnlyFromAmong([.. workloads.Keys]), routers, once, runs, scale,
};
command.SetAction(async (parsed, _) =>
{
    var repeated = parsed.GetRequiredValue(routers).Except(parsed.GetRequiredValue(once)).ToList();
    var report = new Report([.. repeated.Union(parsed.GetRequiredValue(once)).Order()]);
    foreach (var name in parsed.GetRequiredValue(chosen))
    {
        // The routers take turns, so that a machine which grows slower harms them alike.
        var turns = Enumerable.Repeat(repeated, parsed.GetValue(runs)).SelectMany(each => each).Concat(parsed.GetRequiredValue(once));
        foreach (var contender in turns)
        {
            await using var subject = new Subject();
            await report.Add(name, contender, () => workloads[name].Run(subject, contender, workloads[name].Size * parsed.GetValue(scale)));
        }
    }

    return report.Print();
});
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });
