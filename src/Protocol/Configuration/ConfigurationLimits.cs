namespace Pawl.Protocol.Configuration;

/// <summary>Bounds that lie above any real configuration, and keep a wrong or hostile one from exhausting the process.</summary>
public static class ConfigurationLimits
{
    public const int FileSize = 4 << 20;
    public const int Depth = 32;

    /// <summary>Keys and values, with every alias counted as what it stands for.</summary>
    public const int Nodes = 250_000;

    public const int ValueLength = 16_384;
    public const int SecretLength = 4096;
    public const int KeysPerChain = 512;
    public const int LabRouters = 1000;
    public const int Diagnostics = 200;

    /// <summary>In characters.</summary>
    public const int Description = 255;
}
