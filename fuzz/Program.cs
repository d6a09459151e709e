using Pawl.Fuzz;
using Pawl.Fuzz.Targets;
using SharpFuzz;

// Instrumented code may run only once the fuzzer has given it a map to write to, so a target is made on first use.
Dictionary<string, Lazy<ITarget>> targets = new()
{
    ["packet"] = new(() => new PacketTarget()),
    ["neighbor"] = new(() => new NeighborTarget()),
    ["bfd"] = new(() => new BfdTarget()),
    ["lsa"] = new(() => new LsaTarget()),
    ["capture"] = new(() => new CaptureTarget()),
    ["netlink"] = new(() => new NetlinkTarget()),
    ["configuration"] = new(() => new ConfigurationTarget()),
    ["state"] = new(() => new StateTarget()),
    ["frr"] = new(() => new FrrTarget()),
    ["bird"] = new(() => new BirdTarget()),
    ["cisco"] = new(() => new CiscoTarget()),
};

switch (args)
{
    case ["seed", var name, var folder] when targets.TryGetValue(name, out var target):
        Directory.CreateDirectory(folder);
        foreach (var (index, seed) in target.Value.Seeds().Index())
            File.WriteAllBytes(Path.Combine(folder, $"{index}"), seed);
        return 0;
    case ["replay", var name, .. var files] when targets.TryGetValue(name, out var target):
        return Array.FindAll(files, file => !Passes(target.Value, file)) is [] ? 0 : 1;
    case ["fuzz", var name] when targets.TryGetValue(name, out var target):
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            target.Value.Run(input.ToArray());
        });
        return 0;
    default:
        Console.Error.WriteLine(
            $"Usage: seed TARGET FOLDER | replay TARGET FILE... | fuzz TARGET\nTargets: {string.Join(' ', targets.Keys)}");
        return 2;
}

static bool Passes(ITarget target, string file)
{
    try
    {
        target.Run(File.ReadAllBytes(file));
        return true;
    }
    catch (Exception finding)
    {
        Console.WriteLine($"{file}: {finding}");
        return false;
    }
}
