namespace Pawl.Edge.Linux;

/// <summary>This host or process cannot route. The message gives the cause and the remedy, and is meant for the operator.</summary>
public sealed class NetworkUnavailableException(string message, Exception? cause = null) : Exception(message, cause);
