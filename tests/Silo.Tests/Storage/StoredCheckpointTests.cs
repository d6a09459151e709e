using Pawl.Grains.Formats;
using Pawl.Protocol.Interfaces;
using Pawl.Silo.Tests.Messages;

namespace Pawl.Silo.Tests.Storage;

public sealed class StoredCheckpointTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_member_of_a_checkpoint_is_stored(bool withOspfv3)
    {
        var checkpoint = (InterfaceCheckpoint)new Samples(0, withOspfv3).Of(typeof(InterfaceCheckpoint))!;

        Assert.Equal(Samples.Describe(checkpoint), Samples.Describe(StoredCheckpoint.Of(checkpoint).ToCheckpoint()));
    }
}
