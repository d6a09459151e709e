namespace Pawl.Protocol.Configuration;

/// <summary>Matches the prefixes inside <paramref name="Prefix"/> whose length lies between the two bounds.</summary>
public sealed record PrefixRule(bool Permit, Prefix Prefix, int MinLength, int MaxLength);

/// <summary>The first rule that matches decides. What none matches passes only a filter that has no rule to permit.</summary>
public readonly record struct PrefixFilter(ValueList<PrefixRule> Rules)
{
    public bool Permits(Prefix prefix)
    {
        var onlyDenies = true;
        foreach (var rule in Rules)
        {
            if (prefix.Length >= rule.MinLength && prefix.Length <= rule.MaxLength && rule.Prefix.Contains(prefix.Address))
                return rule.Permit;
            onlyDenies &= !rule.Permit;
        }

        return onlyDenies;
    }
}
