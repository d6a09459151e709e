using Pawl.Telemetry;

namespace Pawl.Grains.Telemetry;

/// <summary>A span's id on its way from an interface to its router. Orleans passes it through the neighbor grain by itself.</summary>
internal static class CarriedTrace
{
    private const string Key = "pawl.trace";

    public static string? Read() => Spans.AreWanted ? RequestContext.Get(Key) as string : null;

    /// <summary>Holds for the calls that the calling async method goes on to make. Null ends what a pump may have inherited.</summary>
    public static void Set(string? trace)
    {
        if (trace is not null)
            RequestContext.Set(Key, trace);
        else if (Spans.AreWanted)
            RequestContext.Remove(Key);
    }
}
