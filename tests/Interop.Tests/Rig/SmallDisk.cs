namespace Pawl.Interop.Tests.Rig;

/// <summary>A small tmpfs over a router's state folder, in a mount namespace that only the router and its commands enter.</summary>
public sealed class SmallDisk(string filler)
{
    private const int Size = 4 << 20;

    public static async Task<SmallDisk> Under(PawlRouter pawl)
    {
        Directory.CreateDirectory(pawl.State);
        var holder = pawl.Node.Start(
            "unshare", "--mount", "sh", "-ec",
            $"""mount -t tmpfs -o size={Size},mode=700 tmpfs "$0"; echo is-mounted; exec sleep infinity""", pawl.State);
        await holder.Says("is-mounted");
        pawl.Wrapper = ["nsenter", $"--mount=/proc/{holder.Id}/ns/mnt"];
        return new($"/proc/{holder.Id}/root{pawl.State}/filler");
    }

    public async Task Fill() => (await Child.Try("dd", "if=/dev/zero", $"of={filler}", "bs=4096", $"count={(Size / 4096) + 1}")).Expect(1);

    public void Free() => File.Delete(filler);
}
