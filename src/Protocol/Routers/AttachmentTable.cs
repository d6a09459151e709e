using Pawl.Protocol.Configuration;
using Pawl.Protocol.Flooding;
using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Routers;

/// <summary>
/// A router's interfaces. It compares them with their <see cref="InterfacePlan"/>s, and queues an order for each interface that differs.
/// </summary>
internal sealed class AttachmentTable(IpFamily family)
{
    private readonly Dictionary<InterfaceName, Attachment> _attachments = [];
    private readonly Dictionary<InterfaceName, (bool Stop, InterfaceSpec? Spec)> _orders = [];

    public Dictionary<InterfaceName, Attachment>.ValueCollection All => _attachments.Values;

    public Dictionary<InterfaceName, (bool Stop, InterfaceSpec? Spec)>.KeyCollection WithOrders => _orders.Keys;

    public HashSet<IpAddress> OwnAddresses { get; private set; } = [];

    public bool AnyExchange => All.Any(attachment => attachment.IsExchanging);

    /// <summary>An interface that should run has not reported yet.</summary>
    public bool AnyUnheard => All.Any(attachment => attachment is { Spec: not null, Report: null });

    public Attachment? this[InterfaceName name] => _attachments.GetValueOrDefault(name);

    /// <summary>With a passive one for each link of another area that has addresses in this one.</summary>
    public IEnumerable<Attachment> In(AreaId area) => All.Where(attachment => attachment.Area == area).Concat(
        from attachment in All
        from part in attachment.InOtherAreas
        where part.Area == area
        select new Attachment(attachment.Name, area, part.Settings) { Link = part.Link });

    /// <summary>Null if the interface has since been removed or started over.</summary>
    public Attachment? Current(InterfaceIdentity identity) =>
        this[identity.Name] is { } attachment && attachment.Spec?.Identity == identity && !_orders.GetValueOrDefault(identity.Name).Stop
            ? attachment
            : null;

    /// <summary>The version that every adjacent neighbor has.</summary>
    public DatabaseVersion Acknowledged(DatabaseVersion latest) =>
        All.Aggregate(latest, (least, attachment) => attachment.Report?.Acknowledged is { } version && version < least ? version : least);

    public void Follow(Dictionary<InterfaceName, InterfacePlan> plans, RestartRole role, uint? unplannedGrace, Instant now)
    {
        foreach (var removed in All.Where(attachment => !plans.ContainsKey(attachment.Name)).ToList())
        {
            Run(removed, null, now);
            _attachments.Remove(removed.Name);
        }

        foreach (var plan in plans.Values)
        {
            var attachment = this[plan.Name] ?? (_attachments[plan.Name] = new(plan.Name, plan.Area, plan.Settings));
            attachment.Area = plan.Area;
            attachment.Settings = plan.Settings;
            attachment.Link = plan.Link;
            attachment.InOtherAreas = plan.InOtherAreas;
            Run(attachment, plan.Spec is null ? null : plan.Spec with { Restart = role, UnplannedGrace = unplannedGrace }, now);
        }

        OwnAddresses = [.. All
            .SelectMany(attachment => attachment.InOtherAreas.Select(part => part.Link).Append(attachment.Link))
            .SelectMany(link => link?.AddressesOf(family) ?? [])
            .Select(address => address.Local)];
    }

    /// <summary>
    /// The interface may have missed its orders, or lost them: it gets its spec again, and floods from what it acknowledged.
    /// </summary>
    public void Repeat(InterfaceName name, bool stop)
    {
        var attachment = this[name];
        _orders[name] = (stop || attachment?.Spec is null || _orders.GetValueOrDefault(name).Stop, attachment?.Spec);
        if (attachment?.Flooded is not null)
            attachment.Flooded = attachment.IsExchanging ? default(DatabaseVersion) : attachment.Report?.Acknowledged;
    }

    public (bool Stop, InterfaceSpec? Spec) TakeOrders(InterfaceName name) => _orders.Remove(name, out var orders) ? orders : default;

    private void Run(Attachment attachment, InterfaceSpec? spec, Instant now)
    {
        if (spec == attachment.Spec)
            return;

        var stop = attachment.Spec is not null && spec?.Identity != attachment.Spec.Identity;
        _orders[attachment.Name] = (stop || _orders.GetValueOrDefault(attachment.Name).Stop, spec);
        attachment.Run(spec, now);
    }
}
