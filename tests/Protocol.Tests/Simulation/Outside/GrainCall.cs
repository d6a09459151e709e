using System.Collections.Concurrent;
using System.Reflection;
using Pawl.Protocol.Failover;

namespace Pawl.Protocol.Tests.Simulation.Outside;

/// <param name="Contract">The grain's interface.</param>
internal readonly record struct GrainName(Type Contract, string Key)
{
    public override string ToString() => $"{Contract.Name} {Key}";
}

/// <summary>One call of a grain's method, from when it is made until its caller has the result or has given up.</summary>
internal abstract class GrainCall
{
    private static readonly ConcurrentDictionary<MethodInfo, (Func<GrainCall> Create, TimeSpan Timeout)> Methods = [];

    public GrainName Target { get; private set; }

    public MethodInfo Method { get; private set; } = null!;

    public object?[] Arguments { get; private set; } = [];

    public TimeSpan ExpiresAt { get; private set; }

    /// <summary>The activation that it was last sent to.</summary>
    public Activation? SentTo { get; set; }

    /// <summary>What the caller awaits.</summary>
    public abstract Task Reply { get; }

    public static GrainCall Of(GrainName target, MethodInfo method, object?[] arguments, TimeSpan now)
    {
        var (create, timeout) = Methods.GetOrAdd(method, Describe);
        var call = create();
        call.Target = target;
        call.Method = method;
        call.Arguments = arguments;
        call.ExpiresAt = now + timeout;
        return call;
    }

    /// <summary>Gives the caller the outcome of the grain's task, unless the caller has had one already.</summary>
    public abstract void Complete(Task outcome);

    public abstract void Fail(Exception failure);

    public override string ToString() => $"{Target}.{Method.Name}";

    private static (Func<GrainCall>, TimeSpan) Describe(MethodInfo method)
    {
        var type = typeof(Returning<>).MakeGenericType(method.ReturnType.GenericTypeArguments is [var result] ? result : typeof(object));
        var timeout = method.GetCustomAttribute<ResponseTimeoutAttribute>()?.Timeout ?? TimeLimits.GrainCall;
        return (() => (GrainCall)Activator.CreateInstance(type)!, timeout);
    }

    private sealed class Returning<T> : GrainCall
    {
        private readonly TaskCompletionSource<T> _reply = new();

        public override Task Reply => _reply.Task;

        public override void Complete(Task outcome)
        {
            if (outcome.IsCompletedSuccessfully)
                _reply.TrySetResult(outcome is Task<T> valued ? valued.Result : default!);
            else
                Fail(outcome.Exception?.InnerException ?? new OperationCanceledException());
        }

        public override void Fail(Exception failure) => _reply.TrySetException(failure);
    }
}
