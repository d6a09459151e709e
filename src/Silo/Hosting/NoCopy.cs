using Orleans.Serialization.Cloning;
using Pawl.Interfaces;

namespace Pawl.Silo.Hosting;

/// <summary>Messages are immutable, so within a silo they pass by reference.</summary>
internal sealed class NoCopy : IGeneralizedCopier
{
    public static bool IsMessage(Type type) =>
        type.Assembly == typeof(RouterId).Assembly
        || (type.Assembly == typeof(Release).Assembly && type.Namespace?.StartsWith("Pawl.", StringComparison.Ordinal) == true && !type.IsInterface);

    public bool IsSupportedType(Type type) => IsMessage(type);

    public object? DeepCopy(object? input, CopyContext context) => input;
}
