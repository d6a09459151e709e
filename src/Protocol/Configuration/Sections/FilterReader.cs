using Pawl.Protocol.Configuration.Syntax;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Reads a <c>filter</c>.</summary>
internal static class FilterReader
{
    public static PrefixFilter Read(Field? filter) =>
        new([.. (filter?.Items("a filter's rule") ?? []).Select(ReadRule).OfType<PrefixRule>()]);

    private static PrefixRule? ReadRule(Field field)
    {
        if (field.Section("permit", "deny", "min-length", "max-length") is not { } rule)
            return null;
        if (rule["permit"] is not null && rule["deny"] is { } both)
            both.Error("a rule has either `permit` or `deny`. Make it two rules.");
        if ((rule["permit"] ?? rule["deny"]) is not { } given)
        {
            rule.Missing(["permit", "deny"], "the rule has neither `permit` nor `deny`. Add one, as in `permit: 10.0.0.0/8`.");
            return null;
        }

        if (given.Network() is not { } prefix)
            return null;
        var longest = (uint)prefix.Address.Width;
        var min = rule["min-length"]?.Number(prefix.Length, longest) ?? prefix.Length;
        return new(rule["permit"] is not null, prefix, (int)min, (int)(rule["max-length"]?.Number(min, longest) ?? longest));
    }
}
