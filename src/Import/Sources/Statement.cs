namespace Pawl.Import.Sources;

/// <summary>
/// One command of the source, and what has become of it. Until something says otherwise, it counts as not carried over, so a reader that
/// forgets a statement cannot lose it in silence.
/// </summary>
internal sealed class Statement(SourceFile file, int line)
{
    private const int MostRemarks = 4;

    private List<Remark>? _remarks;
    private HashSet<Statement>? _needs;
    private Fate? _fate;
    private string? _whyIdle;

    public SourceFile File => file;

    public int Line { get; } = line;

    public int LastLine { get; set; } = line;

    public bool HasDifference => _remarks?.Exists(remark => remark.IsDifference) == true;

    public Fate Fate => HasDifference ? Fate.Differs : _fate ?? Fate.Differs;

    public IEnumerable<Remark> Remarks => (_fate, HasDifference) switch
    {
        (null, false) => [new(file.Name, Line, true, "this is not understood, or has no counterpart in Pawl. It has no effect.")],
        (Fate.Idle, false) => [new(file.Name, Line, false, _whyIdle!)],
        _ => _remarks ?? [],
    };

    /// <summary>Called for what the written file holds, and by a reader for what Pawl does without being told.</summary>
    public void Carry()
    {
        Stack<Statement> waiting = new([this]);
        while (waiting.TryPop(out var next))
        {
            next._fate = Fate.Carried;
            foreach (var needed in next._needs ?? [])
                waiting.Push(needed);
            next._needs = null;
        }
    }

    /// <summary>A definition that this statement refers to is carried over if this one is.</summary>
    public void Needs(Statement definition)
    {
        _needs ??= [];
        _needs.Add(definition);
    }

    /// <summary>It does not concern OSPF, unless it turns out to be carried over.</summary>
    public void Leave() => _fate ??= Fate.Other;

    /// <summary>It changes nothing, unless it turns out to be carried over.</summary>
    public void Idle(string why)
    {
        _fate ??= Fate.Idle;
        _whyIdle ??= why;
    }

    public void Differs(string how) => Add(new(file.Name, Line, true, how));

    public void Note(string what) => Add(new(file.Name, Line, false, what));

    /// <summary>How a remark on <paramref name="other"/> refers to this statement.</summary>
    public string SeenFrom(Statement other) => other.File == file ? $"line {Line}" : $"line {Line} of {Path.GetFileName(file.Name)}";

    private void Add(Remark remark)
    {
        _remarks ??= [];
        if (_remarks.Count(it => it.IsDifference == remark.IsDifference) < MostRemarks && !_remarks.Contains(remark))
            _remarks.Add(remark);
    }
}

/// <summary>A value, and the statement that gave it.</summary>
internal sealed record Given<T>(T Value, Statement From);

/// <summary>A statement or a policy cannot be carried over.</summary>
/// <param name="cause">A clause that quotes nothing of the source.</param>
/// <param name="at">The statement at fault, where that is not the one being read.</param>
internal sealed class UnreadableException(string cause, Statement? at = null) : Exception(cause)
{
    /// <summary>A copy to throw, since an exception that is thrown again and again collects stack traces.</summary>
    public UnreadableException Again() => new(Message, at);

    /// <summary>Lists the statement, with the cause and the consequence.</summary>
    public void Blame(Statement statement, string consequence = "It has no effect.") => statement.Differs(
        $"{Message}{(at is null || at == statement ? "" : $" ({at.SeenFrom(statement)})")}. {consequence}");
}
