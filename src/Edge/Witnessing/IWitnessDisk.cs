namespace Pawl.Edge.Witnessing;

/// <summary>Where a <see cref="Witness"/> is kept.</summary>
internal interface IWitnessDisk
{
    /// <summary>Replaces the content. Completes once it would outlast a power cut.</summary>
    Task Write(byte[] content);
}
