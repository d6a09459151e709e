using System.Text;
using Pawl.Cli.Tests.Inspection;
using Pawl.Import;
using Pawl.Protocol.Configuration;
using Pawl.Protocol.Interfaces;
using Pawl.Protocol.Routers;

namespace Pawl.Cli.Tests.Importing;

/// <summary>An import of a text, and the router that Pawl reads from it.</summary>
internal sealed class Imported(ImportResult result)
{
    public const string FrrHead = "router ospf\n ospf router-id 1.1.1.1\n network 10.0.0.0/8 area 0\n";
    public const string BirdHead = "router id 1.1.1.1; protocol kernel { ipv4 { export all; }; }\n";

    private static readonly string[] Folders = ["tests/Interop.Tests/Migrating/Networks", "tests/Cli.Tests/Importing/Samples"];

    public ImportResult Result => result;

    public RouterConfiguration Router { get; } = Promises.Read(result).Value!;

    public int[] DifferingLines => [.. result.Remarks.Where(remark => remark.IsDifference).Select(remark => remark.Line).Distinct()];

    public string AdvertisedStatics =>
        string.Join(' ', Router.Externals.Static.Where(route => route.Advertised is not null).Select(route => route.Prefix));

    /// <summary>The round trip's files, and Cisco's.</summary>
    public static IEnumerable<(Syntax Syntax, string Path)> Samples =>
        from folder in Folders
        from path in Directory.GetFiles(Repository.PathOf(folder), "*.conf", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
        let name = Path.GetFileName(path)
        where (name is "frr.conf" or "bird.conf" || name.StartsWith("cisco", StringComparison.Ordinal)) && !path.Contains("includes")
        select (name[0] == 'f' ? Syntax.Frr : name[0] == 'b' ? Syntax.Bird : Syntax.Cisco, path);

    public static Imported From(string text, ImportOptions? options = null) =>
        new(Importer.Import([new("input.conf", Encoding.UTF8.GetBytes(text))], options ?? new()));

    /// <summary>The area and the settings that a link gets; null if OSPF leaves it alone.</summary>
    public LinkChoice? Link(string name, string address = "10.0.0.1/24", RoutingProtocol protocol = RoutingProtocol.Ospfv2) => LinkChoice
        .For(Router.For(protocol), EdgeName.Default, new Link(name, 2, 1500, true, name == "lo", [LinkAddress.Parse(address)]))
        .FirstOrDefault();

    public string[] SecretsOf(string link, string address = "10.0.0.1/24") =>
        [.. Link(link, address)!.Settings.Authentication.Chain.Keys.Select(key => Encoding.UTF8.GetString(key.Secret.Reveal()))];
}
