using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Configuration;
using Pawl.Interfaces;

namespace Pawl.Silo.Hosting;

/// <summary>
/// Pawl's types cross between silos as <see cref="MessageJson"/>. They are immutable, so within one they pass by reference.
/// </summary>
internal static class Messages
{
    public static IServiceCollection AddMessages(this IServiceCollection services) => services
        .AddSingleton<IGeneralizedCopier, NoCopy>()
        .AddSerializer(serializer => serializer.AddJsonSerializer(
            IsMessage, isCopyable: _ => false, options => options.Configure(codec => codec.SerializerOptions = MessageJson.Options)))
        .Configure<TypeManifestOptions>(types =>
        {
            types.AddAllowedAssembly(typeof(RouterId).Assembly);
            types.AddAllowedAssembly(typeof(Release).Assembly);
        });

    private static bool IsMessage(Type type) => type.Assembly == typeof(RouterId).Assembly
        || (type.Assembly == typeof(Release).Assembly && !type.IsInterface
            && type.Namespace?.StartsWith("Pawl.", StringComparison.Ordinal) == true);

    private sealed class NoCopy : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
