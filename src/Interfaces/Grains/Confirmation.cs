namespace Pawl.Interfaces.Grains;

/// <param name="IsConfirmed">False if no change was pending.</param>
/// <param name="Remark">What else the operator should know, such as that the change has been undone.</param>
public sealed record Confirmation(bool IsConfirmed, string? Remark);
