namespace Pawl.Interop.Tests.Keys;

public sealed class KeyAlarmTests : InteropTest
{
    [Fact]
    public async Task An_emptied_secret_file_raises_an_alarm_and_the_old_secret_serves_on()
    {
        var (near, far, link) = await Pair();
        var key = new TestKey();
        var volume = await new SecretVolume(near.PathOf("secrets")).Put(key.Secret!);
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic(key)));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic(key.FromFile(volume.File))));
        var adjacency = await Adjacency.Between(pawl, bird);

        await volume.Put("");
        Assert.Contains(volume.File, (await pawl.Raises("secret-file-unreadable")).Message);
        pawl.Process.Send(Signal.Hangup);
        await adjacency.IsUndisturbed();
        await pawl.Raises("secret-file-unreadable");

        await volume.Put(key.Secret!);
        await pawl.Clears("secret-file-unreadable");
    }

    [Fact]
    public async Task An_empty_secret_file_is_an_error_at_start()
    {
        var (near, _, link) = await Pair();
        var volume = await new SecretVolume(near.PathOf("secrets")).Put("\n");
        var pawl = new PawlRouter(near).Write(link.Ospf(Keying.Cryptographic(new TestKey().FromFile(volume.File))));

        Assert.Contains(volume.File, (await (await pawl.Launch()).Exit()).Expect(2).Error);
    }

    [Fact]
    public async Task The_last_key_serves_beyond_its_expiry_under_an_alarm_until_it_is_extended()
    {
        var (near, far, link) = await Pair();
        var bird = await Bird.Start(far, link.Ospf(Keying.Cryptographic()));
        var pawl = await PawlRouter.Start(near, link.Ospf(Keying.Cryptographic()));
        var adjacency = await Adjacency.Between(pawl, bird);
        var end = TestKey.In(4);

        await pawl.Apply(link.Ospf(Keying.Cryptographic(new TestKey { SendUntil = end, AcceptUntil = end })));

        await pawl.Raises("last-key-expired");
        Assert.True(DateTime.UtcNow >= end, "The alarm came before the expiry.");
        await adjacency.IsUndisturbed();
        await pawl.Apply(link.Ospf(Keying.Cryptographic()));
        await pawl.Clears("last-key-expired");
    }
}
