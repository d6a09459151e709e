using Pawl.Import.Yaml;

namespace Pawl.Import.Commands;

/// <summary>In milliseconds. The defaults are FRR's.</summary>
internal sealed class BfdTimers : Part
{
    public uint Receive { get; set; } = 300;

    public uint Transmit { get; set; } = 300;

    public uint Multiplier { get; set; } = 3;

    /// <summary>Lines of the profile that Pawl has no setting for.</summary>
    public List<Statement> Unread { get; } = [];

    /// <summary>IOS's <c>bfd interval 50 min_rx 50 multiplier 3</c>, and a template's <c>interval min-tx 50 min-rx 50</c>.</summary>
    public static BfdTimers OfInterface(Words words, BfdTimers? into = null)
    {
        var timers = (into ?? new()).From(words.Statement);
        timers.Transmit = words.TakeNumber() ?? timers.Transmit;
        while (!words.AtEnd)
        {
            if (words.TakeAny("min_rx|", "min-rx|"))
                timers.Receive = words.Number(1);
            else if (words.Take("min-tx|"))
                timers.Transmit = words.Number(1);
            else if (words.Take("both"))
                timers.Receive = timers.Transmit = words.Number(1);
            else if (words.Take("multiplier"))
                timers.Multiplier = words.Number(1, 255);
            else
                break;
        }

        if (!words.AtEnd)
            timers.Unread.Add(words.Statement);
        return timers;
    }

    /// <summary>The value of an interface's <c>bfd</c>.</summary>
    public Node ToNode(Statement user)
    {
        Unread.ForEach(line => line.Differs("Pawl's BFD has only an interval and a multiplier: no echo, passive mode or authentication."));
        Unread.Clear();
        var interval = Math.Max(Receive, Transmit);
        if (Receive != Transmit)
            user.Note($"Pawl has one BFD interval for sending and receiving. It is the slower, {interval} ms.");
        Origins.ForEach(user.Needs);
        return (interval, Multiplier) == (300, 3)
            ? Node.Of(true)
            : new Map().Set("interval", $"{interval}ms").Set("multiplier", Multiplier);
    }
}

/// <summary>FRR's <c>bfd</c> with its profiles and peers, or IOS's <c>bfd-template</c>.</summary>
internal sealed class BfdSection(Device device, Statement header) : Section
{
    private BfdTimers? _timers;

    public static Section Open(Device device, Words words)
    {
        words.Statement.Leave();
        var section = new BfdSection(device, words.Statement);
        if (words.TakeAny("single-hop", "multi-hop"))
            section.StartProfile(words);
        return section;
    }

    public override bool EndsAtExit()
    {
        var wasInside = _timers is not null && !device.IsCisco;
        _timers = null;
        return !wasInside;
    }

    public override bool Read(Words words)
    {
        var line = words.Statement;
        if (words.Take("profile") && !(_timers?.Origins is [] && words.IsIndented && device.BfdProfiles.ContainsKey(words.Peek)))
            StartProfile(words);
        else if (words.Take("peer"))
            StartPeer(line);
        else if (_timers is null)
            return false;
        else if (words.Take("receive-interval"))
            _timers.From(line).Receive = words.Last(words.Number(1));
        else if (words.Take("transmit-interval"))
            _timers.From(line).Transmit = words.Last(words.Number(1));
        else if (words.Take("detect-multiplier"))
            _timers.From(line).Multiplier = words.Last(words.Number(1, 255));
        else if (words.Take("interv|al"))
            BfdTimers.OfInterface(words, _timers);
        else if (words.TakeAny("echo-mode", "echo", "echo-interval", "passive-mode", "shutdown", "minimum-ttl", "authentication",
            "dampening"))
            _timers.Unread.Add(line);
        else
            return false;

        line.Leave();
        return true;
    }

    private void StartProfile(Words words)
    {
        var name = words.Name();
        device.BfdProfiles.TryAdd(name, new BfdTimers().From(header));
        _timers = device.BfdProfiles[name].From(words.Statement);
    }

    private void StartPeer(Statement line)
    {
        _timers = new();
        line.Note("Pawl has BFD sessions only with OSPF's neighbors, at the interface's timers, and cannot share BFD's port with bfdd.");
    }
}
