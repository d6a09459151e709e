using System.Text.Json;

namespace Pawl.Kubernetes.Addresses;

/// <param name="Ranges">Those of its entries that can be read.</param>
/// <param name="Problem">Null unless an entry cannot be read, or two overlap.</param>
internal sealed record AddressPool(
    ObjectKey Key, Revision Revision, DateTime Created, ValueList<AddressRange> Ranges, bool AutoAssign, string? Problem,
    PoolStatus? Status)
{
    public const string Plural = "addresspools";

    public string Name => Key.Name;

    /// <summary>It has been found good as it is now.</summary>
    public bool WasAccepted => Status?.Conditions.Any(ready => ready.IsTrue && ready.ObservedGeneration == Revision.Generation) == true;

    public static AddressPool Of(CustomResource resource)
    {
        var spec = resource.Spec.Deserialize<PoolSpec>(CustomResource.Json)!;
        List<AddressRange> ranges = [];
        string? problem = null;
        foreach (var (range, wrong) in spec.Addresses.Select(AddressRange.Read))
        {
            if (range is not { } next)
                problem ??= wrong;
            else if (ranges.Exists(next.Overlaps))
                problem ??= $"Its entries {ranges.Find(next.Overlaps)} and {next} overlap.";
            else
                ranges.Add(next);
        }

        var metadata = resource.Metadata;
        return new(
            ObjectKey.Of(CustomResource.ApiVersion, nameof(AddressPool), metadata), Revision.Of(metadata),
            metadata.CreationTimestamp ?? default, [.. ranges], spec.AutoAssign, problem, resource.ReadStatus<PoolStatus>());
    }

    public bool Contains(IpAddress address) => Ranges.Any(range => range.Contains(address));

    public bool Has(IpFamily family) => Ranges.Any(range => range.Family == family);

    private sealed record PoolSpec(ValueList<string> Addresses, bool AutoAssign = true);
}

internal sealed record PoolStatus(long Assigned, long Available, ValueList<Assignment> Assignments, ValueList<Condition> Conditions);

/// <param name="Service">As <c>NAMESPACE/NAME</c>.</param>
internal sealed record Assignment(string Address, string Service);
