using System.Globalization;
using System.Numerics;

namespace Pawl.Import.Commands;

/// <summary>One command of FRR or IOS, read from left to right. What does not fit throws <see cref="UnreadableException"/>.</summary>
internal sealed class Words
{
    /// <summary>A keyword may be cut to so many letters, unless its pattern has a <c>|</c> at another place.</summary>
    private const int ShortestAbbreviation = 3;

    private readonly string _text;
    private readonly List<Range> _words = [];

    public Words(Statement statement, string text, bool isIndented)
    {
        Statement = statement;
        IsIndented = isIndented;
        _text = text;
        foreach (var range in text.AsSpan().SplitAny(" \t\u00A0"))
        {
            if (!text.AsSpan(range).IsEmpty)
                _words.Add(range);
        }
    }

    public Statement Statement { get; }

    public bool IsIndented { get; }

    /// <summary>How many words have been read.</summary>
    public int Position { get; set; }

    /// <summary>Nothing is left, or only a comment such as people add when they publish a configuration.</summary>
    public bool AtEnd => Peek is "" or ['!' or '#', ..];

    public string Peek => Position < _words.Count ? _text[_words[Position]] : "";

    public int Left => _words.Count - Position;

    public bool Mentions(params string[] words) =>
        _words.Exists(range => words.Any(word => _text.AsSpan(range).Equals(word, StringComparison.OrdinalIgnoreCase)));

    /// <summary>Reads the keywords, all or none.</summary>
    public bool Take(string keywords)
    {
        var at = Position;
        foreach (var range in keywords.AsSpan().Split(' '))
        {
            if (at == _words.Count || !Abbreviates(_text.AsSpan(_words[at]), keywords.AsSpan(range)))
                return false;
            at++;
        }

        Position = at;
        return true;
    }

    public bool TakeAny(params string[] alternatives) => Array.Exists(alternatives, Take);

    /// <summary>Reads the keywords only if nothing follows them.</summary>
    public bool Is(string keywords)
    {
        var start = Position;
        if (Take(keywords) && AtEnd)
            return true;
        Position = start;
        return false;
    }

    public void Expect(string keywords)
    {
        if (!Take(keywords))
            throw Lacking($"`{keywords.Replace("|", "")}`");
    }

    public void End()
    {
        if (!AtEnd)
            throw new UnreadableException($"word {Position + 1} is an option that is not understood");
    }

    /// <summary>Returns the value, if the command ends after it.</summary>
    public T Last<T>(T value)
    {
        End();
        return value;
    }

    public string Name() => Left > 0 ? _text[_words[Position++]] : throw Lacking("a name");

    /// <summary>The rest of the line, with its inner spaces.</summary>
    public string Rest()
    {
        var rest = Left > 0 ? _text[_words[Position].Start.._words[^1].End] : "";
        Position = _words.Count;
        return rest;
    }

    public uint? TakeNumber() => uint.TryParse(Peek, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? Took(number) : null;

    public uint Number(uint least = 0, uint most = uint.MaxValue) =>
        uint.TryParse(Peek, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? Took(number)
            : throw Lacking($"a number from {least} to {most}");

    public IpAddress? TakeAddress() => IpAddress.TryParse(Peek, out var address) ? Took(address) : null;

    public Ipv4Address Quad() => Ipv4Address.TryParse(Peek, out var address) ? Took(address) : throw Lacking("four octets");

    public AreaId Area() => AreaId.TryParse(Peek, out var area) ? Took(area) : throw Lacking("an area ID");

    /// <summary>With a length or a mask. Host bits are cleared, as the routers do.</summary>
    public Prefix Network() => Address().Network;

    public (IpAddress Local, Prefix Network) Address()
    {
        if (Prefix.TryParse(Peek, out var address, out var network))
            return Took((address, network));
        var local = Ipv4Address.TryParse(Peek, out var quad) ? Took(quad) : throw Lacking("a prefix");
        return (local, Prefix.FromMask(local, Quad()) ?? throw new UnreadableException("the mask has gaps"));
    }

    /// <summary>Null if the wildcard's bits are not the lowest.</summary>
    public static Prefix? UnderWildcard(Ipv4Address address, Ipv4Address wildcard) =>
        (wildcard.Value & (wildcard.Value + 1)) == 0 ? new(address, 32 - BitOperations.PopCount(wildcard.Value)) : null;

    public UnreadableException Lacking(string what) => new($"word {Position + 1} should be {what}");

    private static bool Abbreviates(ReadOnlySpan<char> word, ReadOnlySpan<char> keyword)
    {
        var bar = keyword.IndexOf('|');
        if (bar < 0)
            return word.Length >= Math.Min(ShortestAbbreviation, keyword.Length)
                && keyword.StartsWith(word, StringComparison.OrdinalIgnoreCase);
        return word.StartsWith(keyword[..bar], StringComparison.OrdinalIgnoreCase)
            && keyword[(bar + 1)..].StartsWith(word[bar..], StringComparison.OrdinalIgnoreCase);
    }

    private T Took<T>(T value)
    {
        Position++;
        return value;
    }
}
