namespace Pawl.Protocol.Configuration.Syntax;

/// <summary>A map of settings whose keys have been checked against those that may stand in it.</summary>
internal sealed class Section
{
    private readonly Dictionary<string, Field> _fields = [];

    // Keys that were probably meant by a misspelt one. That has been reported, so they are not reported as missing too.
    private readonly HashSet<string> _misspelt = [];

    public Section(Field owner, IEnumerable<(ScalarNode Key, Node Value)> entries, string[] known)
    {
        Owner = owner;
        foreach (var (key, value) in entries)
        {
            if (known.Contains(key.Text))
                _fields[key.Text] = new(owner.Report, $"`{key.Text}`", key.At, value);
            else
                owner.Report.Error(key.At, DescribeUnknown(key, value, known));
        }
    }

    private Section(Section general, Section specific)
    {
        Owner = specific.Owner;
        _fields = new(general._fields);
        foreach (var (key, field) in specific._fields)
            _fields[key] = field;
        _misspelt = [.. general._misspelt, .. specific._misspelt];
    }

    public Field Owner { get; }

    public Field? this[string key] => _fields.GetValueOrDefault(key);

    /// <summary>These settings, with those of the other section in their place where it has any.</summary>
    public Section OverriddenBy(Section? specific) => specific is null ? this : new(this, specific);

    public Field? Require(string key, string example)
    {
        if (this[key] is null)
            Missing([key], $"`{key}` is missing. Add it, as in `{key}: {example}`.");
        return this[key];
    }

    public void Missing(IEnumerable<string> keys, string message)
    {
        if (!_misspelt.Overlaps(keys))
            Owner.Error(message);
    }

    private string DescribeUnknown(ScalarNode key, Node value, string[] known)
    {
        var (nearest, likeness) = Spelling.Nearest(key.Text, known);
        var isSlip = likeness == Likeness.Typo;
        if (isSlip)
            _misspelt.Add(nearest);

        // An unknown key beside a secret may be a piece of that secret, cut off by a YAML mistake, so it is not quoted.
        var besideSecret = known.Contains("secret") || known.Contains("password");
        var mayShow = Spelling.IsName(key.Text) && value is not ScalarNode { Text: "" } && (isSlip || !besideSecret);
        var cause = mayShow ? $"unknown key `{key.Text}`" : "unknown key";
        if (key.Text.Contains('\u00A0'))
            return "this key has a no-break space. Type ordinary spaces in their place.";
        return likeness switch
        {
            Likeness.Typo => $"{cause}. Did you mean `{nearest}`?",
            Likeness.Part => $"{cause}. The nearest valid name is `{nearest}`; here may stand {Spelling.Alternatives(known)}.",
            _ => $"{cause}; here may stand {Spelling.Alternatives(known)}.",
        };
    }
}
