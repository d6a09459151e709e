using System.Text;
using System.Text.Json;
using Pawl.Grains.Formats;
using Pawl.Interfaces;
using Pawl.Protocol.Interfaces;
using Pawl.Silo.Tests.Messages;

namespace Pawl.Silo.Tests.Storage;

public sealed class StoredCheckpointTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_member_of_a_checkpoint_is_stored_as_the_released_format_has_it(bool withOspfv3)
    {
        var checkpoint = (InterfaceCheckpoint)new Samples(0, withOspfv3).Of(typeof(InterfaceCheckpoint))!;

        var json = Encoding.UTF8.GetString(CheckpointWriter.Write(checkpoint));
        var stored = JsonSerializer.Deserialize<StoredCheckpoint>(json, MessageJson.Options)!;

        Assert.Equal(Samples.Describe(checkpoint), Samples.Describe(stored.ToCheckpoint()));
        Assert.Equal(JsonSerializer.Serialize(stored, MessageJson.Options), json);
    }
}
