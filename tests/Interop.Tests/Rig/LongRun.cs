namespace Pawl.Interop.Tests.Rig;

/// <summary>For tests that CI runs briefly, and that docs/ reports a long run of.</summary>
public static class LongRun
{
    public static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, provider: null) : usual;

    public static void Say(string line) => TestContext.Current.TestOutputHelper?.WriteLine(line);
}
