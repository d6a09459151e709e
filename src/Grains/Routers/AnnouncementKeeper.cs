using Pawl.Interfaces.Grains;

namespace Pawl.Grains.Routers;

/// <summary>Changes the announcements in a router's record, and puts them into force.</summary>
/// <param name="running">Null unless the router runs, and is not about to depart.</param>
internal sealed class AnnouncementKeeper(RouterRecordKeeper keeper, RecordTurns turns, Func<RunningRouter?> running)
{
    /// <remarks>A change that takes effect at once waits for no turn, which a store that hangs would hold up.</remarks>
    public Task<AnnouncementReply> Change(AnnouncementChange change) => change.AtOnce ? Make(change) : turns.Take(() => Make(change));

    private async Task<AnnouncementReply> Make(AnnouncementChange change)
    {
        if (running() is null)
            return AnnouncementReply.NoRouter;

        var next = StoredAnnouncement.After(keeper.Value.Announced, change);
        if (next.Length > AnnouncementChange.MaxPrefixes)
            return AnnouncementReply.TooMany;
        if (next.SequenceEqual(keeper.Value.Announced ?? []))
            return AnnouncementReply.Unchanged;

        if (change.AtOnce)
        {
            keeper.Amend(Changed);
            turns.SaveSoon();
        }
        else
        {
            await keeper.Change(Changed);
        }

        running()?.Follow(keeper.Value);
        return AnnouncementReply.Changed;

        RouterRecord Changed(RouterRecord record) => record with { Announced = StoredAnnouncement.After(record.Announced, change) };
    }
}
