using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Pawl.Silo.Standalone;

/// <summary>Takes the place of Orleans' TCP listener: a silo that is alone has nobody to listen for.</summary>
internal sealed class NoListener : IConnectionListenerFactory
{
    public static void ReplaceOrleansListeners(IServiceCollection services)
    {
        // Orleans registers its listeners under internal service keys, so they are found by type.
        foreach (var listener in services.Where(
            service => service is { IsKeyedService: true } && service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
            services.AddKeyedSingleton<IConnectionListenerFactory, NoListener>(listener.ServiceKey);
    }

    public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
        new(new Unbound(endpoint));

    private sealed class Unbound(EndPoint endPoint) : IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> _closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public EndPoint EndPoint => endPoint;

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(_closed.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            _closed.TrySetResult(null);
            return ValueTask.CompletedTask;
        }
    }
}
