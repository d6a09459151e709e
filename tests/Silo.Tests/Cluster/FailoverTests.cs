using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Orleans.Configuration;
using Pawl.Grains.Scheduling;
using Pawl.Protocol.Failover;
using Pawl.Silo.Cluster.Membership;
using Pawl.Silo.Redis;

namespace Pawl.Silo.Tests.Cluster;

public sealed class FailoverTests
{
    private static readonly TimeSpan DefaultLease = TimeLimits.DefaultLease;

    [Fact]
    public void A_lease_outlasts_the_verdict_on_a_silo_and_two_calls_that_orleans_loses_after_it()
    {
        using var host =
            new HostBuilder().UseOrleans(silo => MembershipServices.DetectFailureFast(silo.UseLocalhostClustering())).Build();
        var membership = host.Services.GetRequiredService<IOptions<ClusterMembershipOptions>>().Value;
        var messaging = host.Services.GetRequiredService<IOptions<SiloMessagingOptions>>().Value;

        var verdict = membership.MaxProbeTimeout * (membership.NumMissedProbesLimit + 1);
        Assert.All(
            [messaging.ResponseTimeout, messaging.SystemResponseTimeout, messaging.PlacementTimeout],
            wait => Assert.InRange(verdict + (2 * wait), verdict, DefaultLease));
    }

    [Fact]
    public void A_lease_outlasts_a_silo_that_hangs_or_leaves_over_a_partition_and_one_lost_call_after_it()
    {
        Assert.True(TimeLimits.HungSilo(DefaultLease) + TimeLimits.Probe + TimeLimits.LostCall <= DefaultLease);
        Assert.True(TimeLimits.Partition + TimeLimits.Verdict + TimeLimits.LostCall <= DefaultLease);
    }

    [Fact]
    public async Task A_call_that_the_redis_client_never_ends_fails_as_the_store_does()
    {
        var call = RedisFailures.Guard(() => new TaskCompletionSource<bool>().Task);

        await Assert.ThrowsAsync<IOException>(() => call.WaitAsync(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken));
    }

    [Fact]
    public void An_unreachable_silo_is_explained_without_the_stack_trace_that_orleans_puts_into_its_message()
    {
        var failure = new SiloUnavailableException("Exception while sending message: Unable to connect\n   at Orleans.Runtime.Connect()");

        Assert.Equal("A silo does not answer; it may be failing over.", failure.Explain());
        Assert.Equal("The disk is full.", new IOException("The disk is full.").Explain());
    }
}
