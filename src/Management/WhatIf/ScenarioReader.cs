using Pawl.Protocol.Configuration;
using Pawl.Protocol.WhatIf;

namespace Pawl.Management.WhatIf;

/// <summary>Turns a request into a scenario. It throws <see cref="ManagementException"/> for one that could not happen.</summary>
internal sealed class ScenarioReader(RouterNames names, IReadOnlyList<Baseline> instances)
{
    public Scenario Read(WhatIfRequest request) => new()
    {
        Cuts = [.. (request.Cut ?? []).Select(ReadPair)],
        Down = [.. (request.Down ?? []).Select(ReadRouter)],
        Costs = [.. (request.Cost ?? []).Select(ReadCost)],
    };

    private RouterId ReadRouter(string? text)
    {
        var router = names.Find(text?.Trim() ?? "");
        return instances.Any(instance => instance.Routers.Contains(router))
            ? router
            : throw ManagementException.Invalid($"{names.Call(router)} cannot be reached inside this router's areas, so nothing is known "
                + "of its links. Ask a router that shares an area with it.");
    }

    private RouterPair ReadPair(string? text)
    {
        if (text?.Split(',') is not [var near, var far])
            throw ManagementException.Invalid($"'{text}' is no link. Give its two routers, as in 10.255.0.1,10.255.0.2.");

        var pair = new RouterPair(ReadRouter(near), ReadRouter(far));
        return instances.Any(instance => instance.AreNeighbors(pair))
            ? pair
            : throw ManagementException.Invalid($"No link joins {names.Call(pair.Near)} and {names.Call(pair.Far)} in a known area.");
    }

    private (RouterPair, ushort) ReadCost(string? text) =>
        text?.Split('=') is [var link, var number] && Literals.Number(number.Trim()) is > 0 and <= ushort.MaxValue and var cost
            ? (ReadPair(link), (ushort)cost)
            : throw ManagementException.Invalid($"'{text}' is no new cost. Give one up to 65535, as in 10.255.0.1,10.255.0.2=50.");
}
