namespace Pawl.Cli.Inspection;

/// <summary>Holds the <paramref name="capacity"/> entries last used, and never over twice as many: a capture may name any number.</summary>
internal sealed class RecentTable<TKey, TValue>(int capacity)
    where TKey : notnull
    where TValue : new()
{
    private Dictionary<TKey, TValue> _recent = [];
    private Dictionary<TKey, TValue> _older = [];

    public bool HasForgotten { get; private set; }

    /// <summary>A new value for a key that the table does not hold.</summary>
    public TValue this[TKey key]
    {
        get
        {
            if (_recent.TryGetValue(key, out var value))
                return value;
            if (!_older.Remove(key, out value))
                value = new();
            if (_recent.Count == capacity)
            {
                HasForgotten |= _older.Count > 0;
                _older = _recent;
                _recent = [];
            }

            _recent[key] = value;
            return value;
        }
    }
}
