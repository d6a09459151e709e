using k8s.Models;

namespace Pawl.Kubernetes.Routers;

/// <summary>A Kubernetes label selector. With no requirement it matches every node.</summary>
internal sealed record NodeSelector(ValueList<NodeSelector.Requirement> Requirements)
{
    public static NodeSelector Of(V1LabelSelector selector) => new([
        .. (selector.MatchLabels?.AsEnumerable() ?? []).Select(label => new Requirement(label.Key, "In", [label.Value])),
        .. (selector.MatchExpressions ?? []).Select(each => new Requirement(each.Key, each.OperatorProperty, [.. each.Values ?? []]))]);

    public bool Matches(ValueList<KeyValuePair<string, string>> labels) =>
        Requirements.All(requirement => requirement.Allows(labels.FirstOrDefault(label => label.Key == requirement.Key).Value));

    internal sealed record Requirement(string Key, string Operator, ValueList<string> Values)
    {
        /// <param name="value">Null if the node lacks the label.</param>
        public bool Allows(string? value) => Operator switch
        {
            "In" => Values.Contains(value),
            "NotIn" => !Values.Contains(value),
            "Exists" => value is not null,
            "DoesNotExist" => value is null,
            _ => false,
        };
    }
}
