using Pawl.Protocol.Authentication;
using Pawl.Protocol.Configuration.Syntax;
using Pawl.Protocol.Packets;

namespace Pawl.Protocol.Configuration.Sections;

/// <summary>Gathers the chains and passwords of a file wherever they stand, and judges nothing else in it.</summary>
internal sealed class KeyFinder(Report report, SecretReader secrets)
{
    private readonly List<DeclaredChain> _chains = [];
    private readonly List<KeyChain> _passwords = [];
    private readonly HashSet<(string Chain, AuthenticationMode Mode)> _uses = [];
    private bool _hasAlsoAccept;

    public KeyFile? Find(Field root)
    {
        if (root.Named("a setting") is null)
            return null;
        Search(root.Node, "the router");

        var digesting = _chains.Where(chain => !_uses.Contains((chain.Name, AuthenticationMode.Simple)));
        foreach (var key in digesting.SelectMany(chain => chain.Keys))
        {
            if (key.Key.Algorithm == Algorithm.None)
                key.Section.Owner.Warn($"key {key.Key.Id} has no `algorithm`, so it serves as a password only. Add one to verify digests.");
        }

        if (_chains is [] && _passwords is [] && !report.HasErrors)
            root.Warn("the file has no keys. Put them under `key-chains`.");
        return new([.. _chains.Select(declared => declared.Chain), .. _passwords])
        {
            Outlines = [.. _chains.Select(Outline)],
            HasAlsoAccept = _hasAlsoAccept,
        };
    }

    private ChainOutline Outline(DeclaredChain declared) => new(
        declared.Chain,
        [.. Enum.GetValues<AuthenticationMode>().Where(mode => _uses.Contains((declared.Name, mode)))],
        declared.Field.At.Line,
        (declared.Field.Node as ListNode)?.Indent);

    private void Search(Node node, string owner)
    {
        foreach (var (key, value) in (node as MapNode)?.Entries ?? [])
        {
            var field = new Field(report, $"`{key.Text}`", key.At, value);
            if (key.Text == "key-chains")
                _chains.AddRange(KeyChainReader.Read(field, secrets));
            else if (key.Text == "authentication" && value is MapNode block)
                ReadBlock(field, block, owner);
            else
                Search(value, RoutingProtocols.All.Any(protocol => protocol.Name() == key.Text) ? owner : NameOwner(key));
        }
    }

    private static string NameOwner(ScalarNode key) =>
        AreaId.TryParse(key.Text, out var area) ? $"area {area}"
        : InterfaceName.TryParse(key.Text, out var name) && InterfaceReader.IsDevice(name.Link) ? name.ToString()
        : $"line {key.At.Line}";

    private void ReadBlock(Field field, MapNode block, string owner)
    {
        ReadMode(field, block, owner);
        foreach (var entry in (block.Find("also-accept") as ListNode)?.Items.OfType<MapNode>() ?? [])
        {
            _hasAlsoAccept = true;
            ReadMode(new(report, "an entry of `also-accept`", entry.At, entry), entry, owner);
        }
    }

    private void ReadMode(Field field, MapNode block, string owner)
    {
        if (block.Find("mode") is ScalarNode named && Enum.TryParse(named.Text, ignoreCase: true, out AuthenticationMode mode)
            && block.Find("key-chain") is ScalarNode chain)
            _uses.Add((chain.Text.Trim(), mode));

        var given = block.Entries.Where(entry => SecretReader.PasswordKeys.Contains(entry.Key.Text)).ToList();
        var section = new Section(field, given, SecretReader.PasswordKeys);
        if (given is not [] && AuthenticationReader.ReadPassword(section, owner, secrets) is { } password)
            _passwords.Add(password);
    }
}
