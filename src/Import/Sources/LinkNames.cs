using System.Text;

namespace Pawl.Import.Sources;

/// <summary>What the source's links are called on Pawl's host.</summary>
internal sealed class LinkNames
{
    private readonly Dictionary<string, string> _renamed = [];
    private readonly HashSet<string> _unused = [];

    /// <param name="canonical">Gives the one spelling of a name that has several.</param>
    public LinkNames(IEnumerable<(string Old, string New)> links, Func<string, string> canonical)
    {
        foreach (var (old, name) in links)
        {
            if (!IsValid(name, mayBePattern: true))
                throw new ImportException($"--link {old}={name}: Linux has no such name. Use 1 to 15 characters, with no `/` or `:`.");
            if (!_renamed.TryAdd(canonical(old), name))
                throw new ImportException($"--link names {old} twice. Remove one.");
            _unused.Add(canonical(old));
        }
    }

    /// <summary>In Pawl's file a <c>/</c> would name an edge, and <c>*</c> or <c>?</c> would make a pattern.</summary>
    public static bool IsValid(string name, bool mayBePattern) => name is not ("" or "." or "..") && name.Length <= 64
        && Encoding.UTF8.GetByteCount(name.Replace("*", "")) <= 15
        && name.All(c => char.IsLetterOrDigit(c) || (c is > ' ' and <= '~' && !":/\\[]{},".Contains(c)))
        && (mayBePattern || !name.AsSpan().ContainsAny('*', '?'));

    /// <summary>Null if <c>--link</c> does not name it.</summary>
    public string? Renamed(string old)
    {
        _unused.Remove(old);
        return _renamed.GetValueOrDefault(old);
    }

    /// <exception cref="UnreadableException">No link of Linux can have the name.</exception>
    public string Of(string old, bool mayBePattern = false) => Renamed(old)
        ?? (IsValid(old, mayBePattern) ? old : throw new UnreadableException("Pawl cannot name such a link; rename it with --link"));

    public void CheckAllUsed()
    {
        if (_unused.Count > 0)
            throw new ImportException($"--link names {Names.List(_unused)}, which the source does not have. Check the spelling.");
    }
}
