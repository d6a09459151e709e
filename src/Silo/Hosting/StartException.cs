namespace Pawl.Silo.Hosting;

/// <summary>The process cannot start. The message gives the cause and the remedy.</summary>
public sealed class StartException(string message, Exception? inner = null) : Exception(message, inner);
