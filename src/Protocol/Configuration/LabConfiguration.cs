using Pawl.Protocol.Interfaces;

namespace Pawl.Protocol.Configuration;

/// <summary>Several routers, and the in-memory links between them.</summary>
public sealed record LabConfiguration(ValueList<LabRouter> Routers, ValueList<LabLink> Links);

/// <param name="Loopback">The addresses of its device <c>lo</c>.</param>
public sealed record LabRouter(RouterConfiguration Configuration, ValueList<LinkAddress> Loopback);

public sealed record LabLink(string Name, int Mtu, ValueList<LabPort> Ports);

/// <param name="Addresses">Of either family. Every device has an IPv6 link-local address besides.</param>
public sealed record LabPort(string Router, string Device, ValueList<LinkAddress> Addresses);
