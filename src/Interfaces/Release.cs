namespace Pawl.Interfaces;

public static class Release
{
    public static string Version { get; } = typeof(Release).Assembly.GetName().Version?.ToString(3) ?? "unknown";
}
