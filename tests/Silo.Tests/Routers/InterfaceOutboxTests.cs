using Pawl.Grains.Routers;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Failover;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Silo.Tests.Trust;

namespace Pawl.Silo.Tests.Routers;

public sealed class InterfaceOutboxTests
{
    private static readonly InterfaceName Name = InterfaceName.Parse("eth0");

    [Fact]
    public Task An_interface_is_asked_to_join_again_if_the_join_of_its_predecessor_came_after_its_own() => InGrain(async (outbox, grain) =>
    {
        outbox.Join(new(Name, grain.Ticket, null));
        outbox.Join(new(Name, Guid.NewGuid(), null));

        outbox.CallRoll();

        await Eventually.True(() => grain.Seen.Contains(Guid.Empty));
    });

    [Fact]
    public Task Orders_that_are_never_answered_hold_up_neither_a_roll_call_nor_a_successor() => InGrain(async (outbox, grain) =>
    {
        outbox.Join(new(Name, grain.LostTicket, null));
        outbox.CallRoll();
        await Eventually.True(() => grain.Seen.Count == 1);

        outbox.CallRoll();
        await Eventually.True(() => grain.Seen.Count == 2);
        outbox.Join(new(Name, grain.Ticket, null));

        await Eventually.True(() => grain.Seen.Contains(grain.Ticket) && !outbox.IsSending);
    });

    private static Task InGrain(Func<InterfaceOutbox, Successor, Task> test) => Task.Factory.StartNew(
        async () =>
        {
            var grain = new Successor();
            using var background = new BackgroundWork(TimeProvider.System, failure => Assert.Fail(failure.ToString()));
            var joined = new JoinedInterface(new(new(new(1), "router", [], []), default), Name, default);
            await test(new(background, joined, grain, null), grain);
        },
        TestContext.Current.CancellationToken,
        TaskCreationOptions.None,
        new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

    private sealed class Successor : IInterfaceGrain
    {
        public Guid Ticket { get; } = Guid.NewGuid();

        /// <summary>Of an activation whose silo has frozen.</summary>
        public Guid LostTicket { get; } = Guid.NewGuid();

        public List<Guid> Seen { get; } = [];

        public Task<bool> Order(Guid ticket, InterfaceOrders orders)
        {
            Seen.Add(ticket);
            return ticket == LostTicket ? new TaskCompletionSource<bool>().Task : Task.FromResult(ticket == Ticket);
        }

        public Task<InterfaceView> Describe() => throw new NotSupportedException();

        public Task<NeighborKey[]> Command(IpAddress neighbor, NeighborCommand command) => throw new NotSupportedException();

        public Task<bool> ClearSequence() => throw new NotSupportedException();

        public Task Move(SiloAddress target) => throw new NotSupportedException();
    }
}
