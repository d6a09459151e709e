using System.Text;
using Pawl.Grains.Storage;

namespace Pawl.Silo.Tests.Storage;

public sealed class SealerTests
{
    private readonly Sealer _sealer = new(new byte[32]);

    [Fact]
    public void A_seal_hides_its_content_differs_each_time_and_opens()
    {
        var box = _sealer.Seal("planted", "mine");

        Assert.DoesNotContain("planted", Encoding.Latin1.GetString(box));
        Assert.NotEqual(box[^9..], _sealer.Seal("planted", "mine")[^9..]);
        Assert.Equal("planted", _sealer.Open<string>(box, "mine"));
    }

    [Fact]
    public void It_opens_under_no_other_key_or_purpose_and_not_once_it_is_changed_or_cut()
    {
        var box = _sealer.Seal("planted", "mine");

        Assert.Null(_sealer.Open<string>(box, "yours"));
        Assert.Null(new Sealer([1, .. new byte[31]]).Open<string>(box, "mine"));
        for (var at = 0; at < box.Length; at++)
        {
            Assert.Null(_sealer.Open<string>(box.AsSpan(0, at), "mine"));
            Assert.Null(_sealer.Open<string>([.. box[..at], (byte)(box[at] ^ 1), .. box[(at + 1)..]], "mine"));
        }
    }
}
