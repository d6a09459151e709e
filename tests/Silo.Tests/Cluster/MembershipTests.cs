using System.Net;
using System.Net.Sockets;
using Pawl.Silo.Cluster.Membership;
using static Orleans.Runtime.SiloStatus;

namespace Pawl.Silo.Tests.Cluster;

public sealed class MembershipTests
{
    private static readonly SiloAddress A = Silo(1, generation: 10);
    private static readonly SiloAddress B = Silo(2, generation: 20);
    private static readonly SiloAddress C = Silo(3, generation: 30);

    [Fact]
    public void A_table_that_has_moved_on_or_dropped_its_dead_is_no_loss()
    {
        var known = Table(7, (A, Active), (B, Active), (C, Dead));

        Assert.False(known.IsAheadOf(known, A, isRecent: true));
        Assert.False(known.IsAheadOf(Table(8, (A, Active), (B, Dead)), A, isRecent: true));
    }

    [Fact]
    public void A_lower_version_a_missing_silo_a_revived_one_and_an_older_heartbeat_are_losses()
    {
        var known = Table(7, (A, Active), (B, Active), (C, Dead));
        var backup = Table(7, (A, Active), (B, Active), (C, Dead));
        backup.Rows[A].IAmAliveTime -= TimeSpan.FromSeconds(1);

        Assert.True(known.IsAheadOf(Table(6, (A, Active), (B, Active), (C, Dead)), A, isRecent: false));
        Assert.True(known.IsAheadOf(Table(9, (A, Active)), A, isRecent: true));
        Assert.True(known.IsAheadOf(Table(9, (A, Active), (B, Active), (C, Active)), A, isRecent: true));
        Assert.True(known.IsAheadOf(backup, A, isRecent: true));
    }

    [Fact]
    public void A_silo_that_was_away_until_its_row_was_removed_does_not_put_it_back() =>
        Assert.False(Table(7, (A, Active), (B, Active)).IsAheadOf(Table(40, (C, Active)), A, isRecent: false));

    [Fact]
    public void A_restored_table_is_above_both_keeps_each_death_lets_a_newcomer_join_and_ends_a_rival_cluster()
    {
        var newcomer = Silo(4, generation: 40);
        var rival = Silo(5, generation: 50);
        var known = Table(7, (A, Active), (B, Active), (C, Dead));

        var restored = known.RestoredOver(Table(9, (B, Dead), (C, Active), (newcomer, Joining), (rival, Active)));

        Assert.Equal(10, restored.Version);
        Assert.Equal([Active, Dead, Dead, Joining, Dead], new[] { A, B, C, newcomer, rival }.Select(silo => restored.Rows[silo].Status));
        Assert.False(known.IsAheadOf(restored, A, isRecent: true));
    }

    [Theory]
    [InlineData(true, 0, 5, false)]
    [InlineData(true, 0, 6, true)]
    [InlineData(false, 0, 11, false)]
    [InlineData(false, 0, 12, true)]
    [InlineData(false, 4, 4, true)]
    public void A_silo_that_reaches_nobody_leaves_first_then_the_younger_then_the_older(bool isYounger, int third, int peer, bool leaves)
    {
        Dictionary<SiloAddress, long> unanswered = new() { [B] = peer, [Silo(9, generation: 90)] = third };

        Assert.Equal(leaves, PeerWatch.MustLeave(isYounger ? C : A, unanswered));
    }

    [Fact]
    public async Task A_port_accepts_while_its_process_exists_even_if_that_takes_no_connection()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var port = (IPEndPoint)listener.LocalEndpoint;

        Assert.True(await SiloPort.Accepts(port, TimeProvider.System));
        listener.Stop();
        Assert.False(await SiloPort.Accepts(port, TimeProvider.System));
    }

    private static SiloAddress Silo(byte host, int generation) => SiloAddress.New(new IPAddress([10, 0, 9, host]), 11111, generation);

    private static KnownMembers Table(long version, params (SiloAddress Silo, SiloStatus Status)[] rows) => new(
        version,
        rows.ToDictionary(
            row => row.Silo,
            row => new MembershipEntry { SiloAddress = row.Silo, Status = row.Status, IAmAliveTime = DateTime.UnixEpoch }));
}
