using System.Security.Cryptography;
using System.Text;
using Pawl.Grains.Formats;

namespace Pawl.Grains.Storage;

/// <summary>A configuration file without the secrets that it only names.</summary>
public sealed record FileText(string Path, string Text)
{
    /// <summary>The text may hold secrets.</summary>
    public override string ToString() => Path;
}

/// <summary>A trial of <c>pawl run</c>, as it is sealed. The members' names are the format.</summary>
/// <param name="Unconfirmed">The digests of the texts that were tried, and that no start may take for confirmed.</param>
/// <param name="Confirmed">The digests of the other texts that the file on the command line may hold.</param>
public sealed record LocalTrial(Trial Terms, FileText Former, FileText Tried, string[] Unconfirmed, string[] Confirmed)
{
    public static string DigestOf(string text) => Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
}

/// <summary>
/// Where <c>pawl run</c> keeps a trial for its next start. A text may hold secrets, and there is no sealing key. So the trial is sealed
/// under each text that the next start may find in its file: only who has such a text can read it.
/// </summary>
/// <remarks>Each method throws <see cref="IOException"/> if the store fails.</remarks>
public sealed class LocalTrialRecord(Store store, string key)
{
    private const string Kind = "trial";

    private readonly Record<Sealed> _record = new(store, Kind, key);

    /// <summary>The trial is null if the text opens none. The terms are null if there is none at all.</summary>
    public async Task<(Trial? Terms, LocalTrial? Trial)> Read(string text)
    {
        var stored = await _record.Read();
        return (stored?.Terms, stored?.Open(text));
    }

    /// <param name="trial">Null for none.</param>
    public Task Write(LocalTrial? trial) => _record.Write(Sealed.Of(trial), owner: 0);

    internal sealed record Sealed(byte[][] Boxes, Trial? Terms = null)
    {
        public static Sealed Of(LocalTrial? trial) => trial is null
            ? new([])
            : new([.. trial.Unconfirmed.Union(trial.Confirmed).Select(digest => SealerOf(digest).Seal(trial, Kind))], trial.Terms);

        public LocalTrial? Open(string text)
        {
            var sealer = SealerOf(LocalTrial.DigestOf(text));
            return Boxes.Select(box => sealer.Open<LocalTrial>(box, Kind)).FirstOrDefault(trial => trial is not null);
        }

        private static Sealer SealerOf(string digest) => new(Convert.FromHexString(digest));
    }
}
