using System.Text.Json.Nodes;
using Pawl.Cli.Tests.Configuration;

namespace Pawl.Cli.Tests.Inspection;

/// <summary>What one run of <c>pawl inspect</c> gave.</summary>
internal sealed record Inspected(int Status, string Out, string Error)
{
    public JsonNode[] Rows => [.. JsonNode.Parse(Out)!.AsArray().Select(row => row!)];

    public static Task<Inspected> Json(byte[] capture, string? keys = Packets.KeyFile, params string[] options) =>
        Text(capture, keys, ["--json", .. options]);

    public static async Task<Inspected> Text(byte[] capture, string? keys = Packets.KeyFile, params string[] options)
    {
        using var workspace = new Workspace();
        string[] config = keys is null ? [] : ["--config", workspace.Write("keys.yaml", keys)];
        var (status, output, error) = await Workspace.Run(["inspect", workspace.Write("capture", capture), .. config, .. options]);
        return new(status, output, error.Replace(workspace.PathOf(""), "").Replace($"{Path.DirectorySeparatorChar}capture", "capture"));
    }

    /// <summary>One member of each row, with spaces between, and a dash where a row lacks it.</summary>
    public string Column(string name) => string.Join(' ', Rows.Select(row => row[name]?.ToString() ?? "-"));

    public string? Hint(int row = 0) => (string?)Rows[row]["hint"];

    /// <summary>Asserts a successful run with these verdicts, and with that warning or none.</summary>
    public Inspected Gives(string verdicts, string? warning = null)
    {
        if (warning is null)
            Assert.Equal("", Error);
        else
            Assert.Contains(warning, Error);
        Assert.Equal((0, verdicts), (Status, Column("verdict")));
        return this;
    }
}
