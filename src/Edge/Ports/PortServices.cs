using Microsoft.Extensions.Logging;
using Pawl.Edge.Bfd;

namespace Pawl.Edge.Ports;

/// <summary>What the ports of one edge share.</summary>
internal sealed record PortServices(
    INetwork Network, EdgeCounters Counters, HelloBatcher Hellos, BfdSessions Bfd, TimeProvider Time, ILogger Logger);
