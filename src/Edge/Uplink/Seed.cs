using System.Globalization;
using System.Net;
using Pawl.Transport.Wire;

namespace Pawl.Edge.Uplink;

/// <summary>Where an edge looks for silos first: <c>HOST</c>, <c>HOST:PORT</c> or <c>[IPV6]:PORT</c>.</summary>
public sealed record Seed(string Host, int Port)
{
    /// <exception cref="FormatException">With a message for the user.</exception>
    public static Seed Parse(string text)
    {
        var host = text;
        var port = (ushort)EdgeProtocol.DefaultPort;
        var colon = text.LastIndexOf(':');
        if (colon > 0 && (text.IndexOf(':') == colon || text[colon - 1] == ']'))
        {
            host = text[..colon];
            if (!ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out port) || port == 0)
                throw new FormatException($"'{text}' is no silo address: the port must be between 1 and 65535.");
        }

        if (host is ['[', .. var inner, ']'])
            host = inner;
        var valid = IPAddress.TryParse(host, out var address)
            ? (host.Contains(':') || Ipv4Address.TryParse(host, out _)) && address.GetAddressBytes().Any(part => part != 0)
            : host.Length <= 254 && Uri.CheckHostName(host) == UriHostNameType.Dns && !host.All(c => char.IsAsciiDigit(c) || c == '.');
        return valid ? new(host, port) : throw new FormatException($"'{text}' is no silo address. Write HOST, HOST:PORT or [IPV6]:PORT.");
    }
}
