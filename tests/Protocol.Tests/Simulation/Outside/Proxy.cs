using System.Reflection;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <summary>Implements an interface with one function, which is given each call.</summary>
#pragma warning disable CA1852 // DispatchProxy derives from it at run time.
internal class Proxy : DispatchProxy
{
    private Func<MethodInfo, object?[], object?>? _handle;

    public static object For(Type contract, Func<MethodInfo, object?[], object?> handle)
    {
        var proxy = (Proxy)Create(contract, typeof(Proxy));
        proxy._handle = handle;
        return proxy;
    }

    public static T For<T>(Func<MethodInfo, object?[], object?> handle) => (T)For(typeof(T), handle);

    protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) => _handle!(targetMethod!, args ?? []);
}
