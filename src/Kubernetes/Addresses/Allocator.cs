using System.Collections.Immutable;
using Microsoft.Extensions.Logging;

namespace Pawl.Kubernetes.Addresses;

/// <summary>Carries out an <see cref="AddressPlan"/>.</summary>
/// <remarks>
/// No address is given twice, even by two silos that both think that they hold the Lease. An address is written into its pool's status
/// before its Service gets it, and that write fails if the pool has changed since it was read. The Services are read after the pools,
/// so none that a pool names is mistaken for deleted.
/// </remarks>
internal sealed class Allocator(ClusterView view, StatusWriter writer, TimeProvider time, ILogger logger) : IReconciler
{
    public async Task<bool> Reconcile(bool audit, CancellationToken cancellation)
    {
        if (view is not { Pools.Items: { } pools, LoadBalancers.Items: { } services, Nodes.Items: { } nodes })
            return true;

        // The pools and the Services are cached from separate watches, so one cache may be newer than the other. The caches only show
        // whether there is work. Both are read again before an address is given out.
        var plan = new AddressPlan(pools.Values, services.Values, nodes.Values);
        if (plan.Changes.Count == 0 && !plan.Statuses(time.GetUtcNow()).Any())
            return true;

        (pools, services) = await Read(cancellation);
        plan = new(pools.Values, services.Values, nodes.Values);
        var statuses = plan.Statuses(time.GetUtcNow()).ToList();
        foreach (var (pool, status) in statuses)
        {
            if (!await writer.WriteStatus(AddressPool.Plural, pool.Key, pool.Revision, status, cancellation))
                return false;
        }

        var isDone = true;
        var news = statuses.Where(change => change.Pool.Status?.Conditions.Any(change.Status.Conditions[0].SaysTheSameAs) != true);
        await StatusWriter.TryEach([
            .. plan.Changes.Select(Func<Task> (change) => () => Give(change.Service, change.Addresses)),
            .. news.Select(Func<Task> (change) => () => writer.Record(change.Pool.Key, change.Status.Conditions[0], cancellation))]);
        return isDone;

        async Task Give(LoadBalancer service, ValueList<IpAddress> addresses)
        {
            var status = new { LoadBalancer = new { Ingress = addresses.Select(address => new { Ip = $"{address}", IpMode = "VIP" }) } };
            if (!await writer.WriteServiceStatus(service.Key, service.Revision, status, cancellation))
            {
                isDone = false;
                return;
            }

            foreach (var address in addresses.Except(service.Addresses))
                logger.AddressAssigned(address, service.Name);
        }
    }

    private async Task<(ImmutableDictionary<string, AddressPool>, ImmutableDictionary<string, LoadBalancer>)> Read(
        CancellationToken cancellation)
    {
        try
        {
            var pools = await view.Pools.Fetch(cancellation);
            return (pools, await view.LoadBalancers.Fetch(cancellation));
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            throw new ApiException($"Cannot list the AddressPools and the Services: {ApiServer.Explain(failure)}.");
        }
    }
}
