using Pawl.Grains.Routers;
using Pawl.Grains.Scheduling;
using Pawl.Interfaces.Grains;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Neighbors;
using Pawl.Silo.Tests.Trust;

namespace Pawl.Silo.Tests.Routers;

public sealed class InterfaceOutboxTests
{
    private static readonly InterfaceName Name = InterfaceName.Parse("eth0");

    [Fact]
    public Task An_interface_is_asked_to_join_again_if_the_join_of_its_predecessor_came_after_its_own() => Task.Factory.StartNew(
        async () =>
        {
            var successor = new Successor();
            using var life = new Life(TimeProvider.System, successor.AskedToJoin.SetException);
            var outbox = new InterfaceOutbox(life, new(new(new(1), "router", [], []), default), Name, successor, null);
            outbox.Join(new(Name, successor.Ticket, null));
            outbox.Join(new(Name, Guid.NewGuid(), null));

            outbox.CallRoll();

            await successor.AskedToJoin.Task.Soon();
        },
        TestContext.Current.CancellationToken,
        TaskCreationOptions.None,
        new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler).Unwrap();

    private sealed class Successor : IInterfaceGrain
    {
        public Guid Ticket { get; } = Guid.NewGuid();

        public TaskCompletionSource AskedToJoin { get; } = new();

        public Task<bool> Order(Guid ticket, InterfaceOrders orders)
        {
            if (ticket == Guid.Empty)
                AskedToJoin.TrySetResult();
            return Task.FromResult(ticket == Ticket);
        }

        public Task<InterfaceView> Describe() => throw new NotSupportedException();

        public Task<NeighborKey[]> Command(Ipv4Address neighbor, NeighborCommand command) => throw new NotSupportedException();

        public Task<bool> ClearSequence() => throw new NotSupportedException();

        public Task Move(SiloAddress target) => throw new NotSupportedException();
    }
}
