using Pawl.Protocol.Configuration;

namespace Pawl.Kubernetes.Routers;

/// <summary>Checks a template as a silo would, for <c>pawl check</c>.</summary>
public static class TemplateCheck
{
    public static bool IsTemplate(string fileName, string text) =>
        fileName.EndsWith(NodeTemplate.Suffix, StringComparison.Ordinal) || text.Contains("${node.", StringComparison.Ordinal);

    /// <summary>Reads the router that the template gives a made-up node.</summary>
    /// <param name="secrets">Asked only for files.</param>
    public static Reading<RouterConfiguration> Read(
        string fileName, string text, Func<SecretReference, SecretContent> secrets, DateTimeOffset now)
    {
        var template = new NodeTemplate(fileName, text);
        if (template.UnknownPlaceholder is { } unknown)
            return new(null, [unknown]);

        var reading = ConfigurationReader.Read(fileName, template.Render(NodeTemplate.Sample), Fetch, now);
        return reading.Value is { } router && NodeTemplate.Strays(router, NodeTemplate.Sample) is { } stray
            ? new(null, [new(IsError: true, fileName, 1, 1, stray)])
            : reading;

        SecretContent Fetch(SecretReference reference) =>
            reference.Origin == SecretOrigin.File ? secrets(reference) : new(null, Declaration.NoVariables);
    }
}
