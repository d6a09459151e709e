namespace Pawl.Fuzz;

/// <summary>One parser, and what consumes its results.</summary>
internal interface ITarget
{
    IEnumerable<byte[]> Seeds();

    /// <summary>Returns if the input was used, or refused in the documented way. Any exception is a finding.</summary>
    void Run(byte[] input);
}
