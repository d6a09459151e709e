using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Xml.Linq;
using Pawl.Cli.Tests.Inspection;

namespace Pawl.Cli.Tests;

/// <summary>Which project may use which. docs/architecture.md says what each is for.</summary>
public sealed class ProjectReferenceTests
{
    /// <summary>Everything that a project may reach, directly or not. Each names only projects above it, so there is no cycle.</summary>
    private static readonly Dictionary<string, string[]> MayReach = new()
    {
        ["Protocol"] = [],
        ["Import"] = ["Protocol"],
        ["Interfaces"] = ["Protocol"],
        ["Telemetry"] = ["Protocol", "Interfaces"],
        ["Transport"] = ["Protocol", "Interfaces"],
        ["Edge"] = ["Protocol", "Interfaces", "Telemetry", "Transport"],
        ["Grains"] = ["Protocol", "Interfaces", "Telemetry"],
        ["Management"] = ["Protocol", "Interfaces", "Telemetry", "Grains"],
        ["Kubernetes"] = ["Protocol", "Interfaces", "Telemetry", "Transport", "Grains", "Management"],
        ["Silo"] = ["Protocol", "Interfaces", "Telemetry", "Transport", "Grains", "Management", "Kubernetes"],
        ["Cli"] = ["Protocol", "Import", "Interfaces", "Telemetry", "Transport", "Edge", "Grains", "Management", "Kubernetes", "Silo"],
    };

    public static TheoryData<string> Projects => [.. Directory.GetFiles(Repository.PathOf("src"), "*.csproj", SearchOption.AllDirectories)
        .Select(path => Path.GetFileNameWithoutExtension(path))];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_reaches_only_those_that_it_may(string project) =>
        Assert.Empty(Reached(project).Except(Assert.Contains(project, MayReach)));

    [Theory]
    [InlineData("Microsoft.Orleans.", "Interfaces Grains Silo")]
    [InlineData("Microsoft.AspNetCore.", "Management Silo")]
    [InlineData("Grpc.", "Transport Edge Silo")]
    [InlineData("Google.Protobuf", "Transport")]
    [InlineData("KubernetesClient", "Kubernetes")]
    [InlineData("StackExchange.Redis", "Silo")]
    [InlineData("Microsoft.Data.Sqlite", "Silo")]
    public void A_library_is_brought_in_only_by_the_projects_whose_job_needs_it(string prefix, string projects) => Assert.Equal(
        projects.Split(' ').Order(),
        MayReach.Keys.Where(project => Libraries(project).Any(name => name.StartsWith(prefix, StringComparison.Ordinal))).Order());

    [Fact]
    public void The_protocol_has_one_package_and_touches_no_file_socket_or_process()
    {
        string[] outside =
        [
            "System.IO.File", "System.IO.Directory", "System.IO.Pipes.", "System.Net.Sockets.", "System.Net.Http.", "System.Net.Dns",
            "System.Net.NetworkInformation.", "System.Console", "System.Diagnostics.Process",
        ];
        using var assembly = new PEReader(File.OpenRead(typeof(RouterId).Assembly.Location));
        var metadata = assembly.GetMetadataReader();
        var used = metadata.TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();

        Assert.Equal(["YamlDotNet"], Libraries("Protocol"));
        Assert.Contains("System.TimeSpan", used);
        Assert.DoesNotContain(used, type => outside.Any(prefix => type.StartsWith(prefix, StringComparison.Ordinal)));
    }

    private static IEnumerable<string> Reached(string project) => Items(project, "ProjectReference")
        .Select(path => Path.GetFileNameWithoutExtension(path))
        .SelectMany(direct => Reached(direct).Append(direct));

    private static IEnumerable<string> Libraries(string project) =>
        Items(project, "PackageReference").Concat(Items(project, "FrameworkReference"));

    private static IEnumerable<string> Items(string project, string kind) => XDocument
        .Load(Repository.PathOf($"src/{project}/{project}.csproj"))
        .Descendants(kind)
        .Select(item => item.Attribute("Include")!.Value);
}
