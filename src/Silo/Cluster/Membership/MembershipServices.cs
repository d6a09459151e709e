using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Silo.Redis;

namespace Pawl.Silo.Cluster.Membership;

internal static class MembershipServices
{
    public static void UseGuardedMembership(this ISiloBuilder silo, RedisConnections redis, TimeSpan lease)
    {
        silo.UseRedisClustering(options =>
        {
            options.ConfigurationOptions = redis.Options;
            options.CreateMultiplexer = _ => Task.FromResult((redis.Records, IsShared: true));
            options.CreateRedisKey = _ => RedisMembershipRows.Key;
        });

        // Orleans's table is an internal type, so it can be had only through the factory that Orleans has just registered.
        var services = silo.Services;
        var original = services.Last(service => service.ServiceType == typeof(IMembershipTable));
        services.Remove(original);
        services.AddSingleton<IMembershipTable>(provider => ActivatorUtilities.CreateInstance<GuardedMembershipTable>(
            provider,
            original.ImplementationFactory!(provider),
            new RedisMembershipRows(redis.Records),
            () => provider.GetRequiredService<IClusterMembershipService>().CurrentSnapshot));
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<VoteCheck>(provider, lease));
        services.AddSingleton<Heartbeats>().AddSingleton<MembershipHealth>();
        services.AddSingleton<ILifecycleParticipant<ISiloLifecycle>, JoinWatch>().AddHostedService<PeerWatch>();
        DetectFailureFast(silo);
    }

    /// <summary>A silo is declared dead in about two seconds. A wrong verdict costs a restart of that silo.</summary>
    internal static void DetectFailureFast(ISiloBuilder silo)
    {
        silo.Configure<ClusterMembershipOptions>(options =>
        {
            options.ProbeTimeout = TimeLimits.Probe;
            options.MinProbeTimeout = TimeLimits.Probe;
            options.MaxProbeTimeout = TimeLimits.Probe;
            options.NumMissedProbesLimit = TimeLimits.MissedProbes;
            options.ExtendProbeTimeoutDuringDegradation = false;
            options.TableRefreshTimeout = TimeLimits.Probe;
            options.IAmAliveTablePublishTimeout = TimeLimits.Probe;
            options.DeathVoteExpirationTimeout = TimeLimits.VoteLifetime;

            // A silo that has missed this many heartbeats no longer counts towards the votes that a verdict needs.
            options.NumMissedTableIAmAliveLimit = 9;

            // A silo that has left over a partition waits for its end, and does not exit.
            options.MaxJoinAttemptTime = TimeSpan.FromDays(7);
        });

        // Orleans would wait half a minute, lest a grain run twice. The edge's fence and the store's epochs make that harmless.
        silo.Configure<GrainDirectoryOptions>(options => options.RangeLeaseDuration = TimeSpan.Zero);
        silo.Configure<SiloMessagingOptions>(options =>
        {
            options.ResponseTimeout = TimeLimits.GrainCall;

            // The directory stays locked until a call of its recovery is answered or repeated. Half a minute would outlast the leases.
            options.SystemResponseTimeout = TimeLimits.LostCall;
            options.PlacementTimeout = TimeLimits.LostCall;
        });
        silo.Configure<ConnectionOptions>(options =>
        {
            options.OpenConnectionTimeout = TimeLimits.SiloConnect;
            options.ConnectionRetryDelay = TimeLimits.Reconnect;
        });
    }
}
