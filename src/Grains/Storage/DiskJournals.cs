using Pawl.Interfaces.Edges;

namespace Pawl.Grains.Storage;

/// <summary>The journals of <c>pawl run</c>'s one router: <c>journal</c> for OSPFv2, and <c>journal.PROTOCOL</c> for any other.</summary>
/// <param name="resumes">False if the files that are there must not be used.</param>
internal sealed class DiskJournals(IResumeDisk disk, bool resumes) : IJournalStore
{
    private readonly Dictionary<RoutingProtocol, DiskJournal> _files = RoutingProtocols.All.ToDictionary(
        protocol => protocol, protocol => new DiskJournal(disk, protocol.Qualify("journal").Replace('/', '.'), resumes));

    public Task<IReadOnlyList<byte[]>> Open(string instance, long epoch) => Task.FromResult(Of(instance).Open(epoch));

    public Task<JournalWrite> Write(string instance, long epoch, int index, byte[] segment) =>
        Task.FromResult(Of(instance).Write(epoch, index, segment));

    public Task<long> Count(string instance) => Task.FromResult<long>(Of(instance).Count);

    public Task Delete(string instance)
    {
        Of(instance).Delete();
        return Task.CompletedTask;
    }

    private DiskJournal Of(string instance) => _files[RoutingProtocols.Split(instance).Protocol];
}
