using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;
using Orleans.Serialization.Configuration;
using Pawl.Interfaces;

namespace Pawl.Silo.Hosting;

/// <summary>
/// Pawl's types cross between silos as <see cref="MessageJson"/>, under their <see cref="WireNames"/>. They are immutable, so within one
/// silo they pass by reference. Orleans's generated serializers are not used: they need attributes on each type, and most of these types
/// belong to the protocol, which does not depend on Orleans.
/// </summary>
internal static class Messages
{
    public static IServiceCollection AddMessages(this IServiceCollection services) => services.AddMessages(WireNames.Released);

    public static IServiceCollection AddMessages(this IServiceCollection services, WireNames names) => services
        .AddSingleton<ITypeConverter>(names)
        .AddSingleton<IGeneralizedCopier>(new NoCopy(names))
        .AddSerializer(serializer => serializer.AddJsonSerializer(
            type => IsMessage(type, names),
            isCopyable: _ => false,
            options => options.Configure(codec => codec.SerializerOptions = MessageJson.Options)))
        .Configure<TypeManifestOptions>(types =>
        {
            foreach (var assembly in names.Types.Append(typeof(RouterId)).Append(typeof(Release)).Select(type => type.Assembly).Distinct())
                types.AddAllowedAssembly(assembly);
        });

    private static bool IsMessage(Type type, WireNames names) => names.Contains(type)
        || type.Assembly == typeof(RouterId).Assembly
        || (type.Assembly == typeof(Release).Assembly && !type.IsInterface
            && type.Namespace?.StartsWith("Pawl.", StringComparison.Ordinal) == true);

    private sealed class NoCopy(WireNames names) : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type, names);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
