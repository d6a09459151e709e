namespace Pawl.Grains.Scheduling;

/// <summary>Lets the turns of one grain wait until something happens next.</summary>
internal sealed class Signal
{
    private TaskCompletionSource? _next;

    public Task Next => (_next ??= new()).Task;

    /// <summary>Those who wait may go on within this call, so call it when the grain's state is whole.</summary>
    public void Raise()
    {
        var waiting = _next;
        _next = null;
        waiting?.SetResult();
    }
}
