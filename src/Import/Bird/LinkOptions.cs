using System.Globalization;
using Pawl.Import.Model;
using Pawl.Import.Yaml;
using Pawl.Protocol.Authentication;
using Pawl.Protocol.Packets;

namespace Pawl.Import.Bird;

/// <summary>The options in the block of an interface or a virtual link.</summary>
internal sealed class LinkOptions(RoutingProtocol protocol, Symbols symbols, ImportOptions options)
{
    private const uint DefaultPoll = 20;

    private static readonly string[] TimeFormats =
        ["yyyy-M-d H:m:s.FFFFFF", "yyyy-M-d H:m", "yyyy-M-d", "d-M-yyyy H:m:s", "d-M-yyyy"];

    private static readonly (string Keywords, string Effect)[] Unsupported =
    [
        ("ecmp weight", "Pawl gives equal paths equal weights."),
        ("real broadcast", "Pawl sends to OSPF's multicast groups, and not to the subnet's broadcast address."),
        ("strict nonbroadcast", "Pawl takes as a neighbor any router whose Hellos verify, listed or not."),
        ("ptp netmask", "Pawl sends the link's netmask in its Hellos, unless the link is `unnumbered`."),
        ("ptp address", "Pawl advertises the link's address, unless the link is `unnumbered`."),
        ("link lsa suppression", "Pawl sends a link-LSA on every link."),
        ("tx length", "Pawl fills its packets up to the MTU."),
        ("tx class", "Pawl sends at the precedence of internetwork control."),
        ("tx dscp", "Pawl sends at the precedence of internetwork control."),
    ];

    private readonly List<ImportedKey> _keys = [];
    private Given<AuthenticationMode>? _mode;
    private Given<uint>? _deadCount;
    private Given<uint>? _wait;
    private uint _passwords;
    private bool _isModeUnread;
    private bool _lacksInclude;
    private bool _isFinished;

    public Map Settings { get; } = new();

    /// <summary>Those that need no key in Pawl.</summary>
    public List<Statement> Lines { get; } = [];

    public Statement? Bfd { get; private set; }

    public Credentials Credentials { get; private set; } = Credentials.None();

    public void Read(OptionReader option)
    {
        var line = option.Line;
        if (option.Take("dead count"))
            _deadCount = new(option.Last(option.Number(1, 65535)), line);
        else if (option.Take("wait"))
            _wait = new(option.Last(option.Number()), line);
        else if (Array.Find(["hello", "dead", "retransmit", "poll"], option.Take) is { } timer)
            Settings.Set($"{timer}-interval", option.Last(option.Number(1)), line);
        else if (Array.Find(["transmit delay", "cost", "priority"], option.Take) is { } key)
            Settings.Set(key.Replace(' ', '-'), option.Last(option.Number()), line);
        else if (option.Take("type"))
            Settings.Set("type", option.Last(TypeOf(option)), line);
        else if (option.Take("stub"))
            Settings.Set("passive", option.Last(option.Switch()), line);
        else if (option.Take("ttl security"))
            Settings.Set("ttl-security", option.Last<object>(option.Take("tx only") ? "send-only" : option.Switch()), line);
        else if (option.Take("neighbors"))
            ReadNeighbors(option);
        else if (option.Take("authentication"))
            ReadMode(option);
        else if (option.TakeAny("password", "key"))
            ReadKey(option);
        else if (option.Take("passwords"))
            OptionReader.Each(Noted(option).Item.Block, symbols, Read);
        else
            ReadOther(option);
    }

    /// <summary>The settings, once the whole block has been read.</summary>
    public Map Finish()
    {
        if (_isFinished)
            return Settings;
        _isFinished = true;
        var hello = Settings.Number("hello-interval") ?? 10;
        if (_deadCount is not null && Settings["dead-interval"] is null)
            Settings.Set("dead-interval", (long)_deadCount.Value * hello, _deadCount.From);
        Lines.AddRange(new[] { _deadCount?.From, _wait?.From }.OfType<Statement>());
        if (_wait is not null && _wait.Value != (Settings.Number("dead-interval") ?? 4L * hello)
            && Settings.Text("type") is (null or "broadcast" or "nbma"))
            _wait.From.Note("Pawl waits one dead interval before it elects a designated router.");

        var type = Settings.Text("type");
        if (type is "nbma" or "point-to-multipoint")
        {
            Settings.Default("poll-interval", Math.Max(DefaultPoll, hello)).Set("broadcast", type == "nbma" ? null : false);
        }
        else
        {
            Node?[] unused = [Settings.Remove("poll-interval"), Settings.Remove("neighbors")];
            foreach (var line in unused.SelectMany(node => node?.Origins ?? []))
                line.Idle("this type finds its neighbors by multicast. If the link has none, give it `type: nbma` and `neighbors`.");
        }

        if (Settings["neighbors"] is Sequence listed && type != "nbma")
            Settings.Set("neighbors", new Sequence(listed.Items.Select(it => (it as Map)?["address"] ?? it)), listed.Origins);
        Credentials = Resolve();
        return Settings;
    }

    private static string TypeOf(OptionReader option) => option.TakeAny("broadcast", "bcast") ? "broadcast"
        : option.TakeAny("pointopoint", "ptp") ? "point-to-point"
        : option.TakeAny("nonbroadcast", "nbma") ? "nbma"
        : option.TakeAny("pointomultipoint", "ptmp") ? "point-to-multipoint"
        : throw new UnreadableException("this type is not known");

    private OptionReader Noted(OptionReader option)
    {
        Lines.Add(option.Line);
        return option;
    }

    private void ReadOther(OptionReader option)
    {
        if (option.Take("bfd"))
        {
            Bfd = Noted(option).Last(option.Switch()) ? option.Line : null;
        }
        else if (option.Take("include"))
        {
            _lacksInclude = true;
        }
        else if (option.Take("check link"))
        {
            if (!Noted(option).Last(option.Switch()))
                option.Line.Differs("Pawl withdraws a link that has lost its carrier.");
        }
        else if (option.TakeAny("rx buffer", "tx priority"))
        {
            Noted(option).Line.Note("Pawl sizes its buffers and queues by itself.");
        }
        else if (Array.Find(Unsupported, it => option.Take(it.Keywords)) is (not null, var effect))
        {
            if (option.TextAt(0) is ("no" or "off") && !option.Item.Begins("ptp"))
                Noted(option);
            else
                option.Line.Differs(effect);
        }
        else
        {
            throw new UnreadableException("this option is not known");
        }
    }

    private void ReadNeighbors(OptionReader heading)
    {
        var listed = Settings["neighbors"] as Sequence ?? new([]);
        OptionReader.Each(heading.Item.Block, symbols, option =>
        {
            var address = option.Address();
            listed.From(option.Line).Items.Add(option.Last(option.Take("eligible"))
                ? Node.Of(address)
                : new Map().Set("address", address).Set("eligible", false));
        });
        if (listed.From(heading.Line) != Settings["neighbors"])
            Settings.Set("neighbors", listed);
    }

    private void ReadMode(OptionReader option)
    {
        _isModeUnread = true;
        var mode = option.Take("none") ? AuthenticationMode.None
            : option.Take("simple") ? AuthenticationMode.Simple
            : option.Take("cryptographic") ? AuthenticationMode.Cryptographic
            : throw new UnreadableException("this mode is not known");
        _mode = new(option.Last(mode), Noted(option).Line);
        _isModeUnread = false;
    }

    /// <summary>BIRD numbers a block's passwords from 1, whether or not some have an ID.</summary>
    private void ReadKey(OptionReader heading)
    {
        _passwords++;
        var key = new ImportedKey(_passwords) { Algorithm = protocol == RoutingProtocol.Ospfv2 ? Algorithm.Md5 : Algorithm.HmacSha256 };
        key.From(heading.Line).Secret = heading.Last(heading.Value()) switch
        {
            string text => heading.Line.File.BytesOf(text),
            byte[] bytes => bytes,
            _ => throw new UnreadableException("the password is not a text in quotes"),
        };
        foreach (var item in heading.Item.Block)
            ReadOfKey(new(item, symbols), key.From(item.Statement));
        _keys.Add(key);
    }

    private void ReadOfKey(OptionReader option, ImportedKey key)
    {
        if (option.Take("id"))
        {
            key.Id = option.Last(option.Number());
        }
        else if (option.Take("algorithm"))
        {
            key.Algorithm = option.Take("keyed md5") ? Algorithm.Md5
                : option.Take("hmac sha1") ? Algorithm.HmacSha1
                : option.Take("hmac sha256") ? Algorithm.HmacSha256
                : option.Take("hmac sha384") ? Algorithm.HmacSha384
                : option.Take("hmac sha512") ? Algorithm.HmacSha512
                : throw new UnreadableException(
                    "this key's algorithm is not one of OSPF's: keyed MD5, or an HMAC with SHA-1, 256, 384 or 512");
        }
        else
        {
            var sends = !option.Take("accept");
            var accepts = !option.Take("generate");
            var isStart = option.Take("from");
            if (!isStart)
                option.Expect("to");
            var text = option.Last(option.Text());
            var moment = DateTime.TryParseExact(text, TimeFormats, CultureInfo.InvariantCulture, default, out var time)
                ? ImportedKey.Moment(time, options.Zone)
                : throw new UnreadableException("a time of this key is not of the form `2027-01-31 12:00:00`");
            key.SendFrom = sends && isStart ? moment : key.SendFrom;
            key.SendUntil = sends && !isStart ? moment : key.SendUntil;
            key.AcceptFrom = accepts && isStart ? moment : key.AcceptFrom;
            key.AcceptUntil = accepts && !isStart ? moment : key.AcceptUntil;
            if (_keys.Count == 0)
                key.Origins[0].Note(ImportedKey.ZoneNote(options.Zone));
        }
    }

    private Credentials Resolve()
    {
        if (_isModeUnread || (_lacksInclude && _mode is null))
            return Credentials.Unusable();

        var mode = _mode?.Value ?? AuthenticationMode.None;
        var used =
            _keys[..(mode == AuthenticationMode.None ? 0 : mode == AuthenticationMode.Simple ? Math.Min(_keys.Count, 1) : _keys.Count)];
        foreach (var line in _keys.Skip(used.Count).SelectMany(key => key.Origins))
        {
            if (mode == AuthenticationMode.None)
                line.Idle("without `authentication`, BIRD does not use this password. The link runs unauthenticated.");
            else
                line.Differs("only the first password is carried over.");
        }

        return new(mode, used);
    }
}
