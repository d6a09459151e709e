using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>The parts of the file format that this version recognizes and cannot run.</summary>
internal static class Unsupported
{
    public static readonly string[] AreaKeys = ["virtual-links"];

    private static readonly string[] NetworkTypes = ["nbma", "point-to-multipoint", "p2mp", "ptmp"];

    public static void RefuseAreaSettings(Section area)
    {
        foreach (var key in AreaKeys)
            area[key]?.Error(Message($"`{key}`", "Remove it."));
    }

    public static bool RefuseNetworkType(Field type) => Refuse(type, NetworkTypes, "Use `broadcast` or `point-to-point`.");

    private static bool Refuse(Field type, string[] values, string remedy)
    {
        var value = Array.Find(values, type.Is);
        if (value is not null)
            type.Reject(Message($"`type: {value}`", remedy));
        return value is not null;
    }

    private static string Message(string what, string remedy) => $"{what} is not supported by this version. {remedy}";
}
