using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>Where a member can be reached. Port 0 stands for any free one. An IPv6 host has no brackets here.</summary>
public sealed partial record Endpoint(string Host, int Port)
{
    public static Endpoint AnyLoopbackPort { get; } = new("127.0.0.1", 0);

    public bool IsLoopback => Host == "localhost" || (Literal is { } ip && IPAddress.IsLoopback(ip));

    /// <summary>0.0.0.0 or ::, which can be listened on but not called.</summary>
    public bool IsEveryInterface => IPAddress.Any.Equals(Literal) || IPAddress.IPv6Any.Equals(Literal);

    public bool IsIPv6 => Literal?.AddressFamily == AddressFamily.InterNetworkV6;

    public bool IsName => Literal is null;

    public string UrlHost => IsIPv6 ? $"[{Host}]" : Host;

    private IPAddress? Literal => IPAddress.TryParse(Host, out IPAddress? ip) ? ip : null;

    public static Endpoint Of(Akka.Actor.Address member) => new(member.Host!.Trim('[', ']'), member.Port!.Value);

    /// <summary>Reads HOST or HOST:PORT. <paramref name="source"/> names the option or key, for the error.</summary>
    public static Endpoint Parse(string text, int defaultPort, string source) =>
        TryParse(text, defaultPort) ?? throw new InputException(
            $"{source}: '{text}' is not an address. Write HOST or HOST:PORT, as in 10.0.0.5, node-1:7401 or [::1]:7401.");

    public static Endpoint? TryParse(string text, int defaultPort)
    {
        Match match = Shape().Match(text.Trim().ToLowerInvariant());
        (string host, Group given) = (match.Groups["host"].Value, match.Groups["port"]);
        int port = given.Success ? int.Parse(given.Value, CultureInfo.InvariantCulture) : defaultPort;
        if (!match.Success || port is < 0 or > IPEndPoint.MaxPort)
            return null;
        // Akka compares addresses as text, so a number gets its one canonical spelling.
        string? number = IPAddress.TryParse(host, out IPAddress? ip) ? ip.ToString() : null;
        if (host.Contains(':'))
            return number is null ? null : new(number, port);
        if (!host.Any(char.IsAsciiLetter))
            return number == host ? new(host, port) : null;
        return Uri.CheckHostName(host) == UriHostNameType.Dns ? new(host, port) : null;
    }

    /// <summary>Debian maps a machine's own name to 127.0.1.1, and listening on that name then shuts others out.</summary>
    public bool ResolvesToLoopbackHere() =>
        !IsLoopback && IsName && Addresses() is [_, ..] addresses && Array.TrueForAll(addresses, IPAddress.IsLoopback);

    /// <summary>What the host stands for on this machine; nothing for a name that is not known.</summary>
    public IPAddress[] Addresses()
    {
        try
        {
            return Literal is { } ip ? [ip] : Dns.GetHostAddresses(Host);
        }
        catch (SocketException)
        {
            return [];
        }
    }

    /// <summary>The address that Akka would call: of a name's addresses, the last in the one family that it looks for.</summary>
    public IPAddress? Resolve(bool ipv6) =>
        Literal ?? Array.FindLast(Addresses(), ip => ip.AddressFamily == AddressFamily.InterNetworkV6 == ipv6);

    /// <summary>Whether a call to the other spelling would reach this same socket.</summary>
    public bool IsAlso(Endpoint other, bool ipv6) => Port == other.Port && Resolve(ipv6) is { } ip
        && (ip.Equals(other.Resolve(ipv6)) || (IsLoopback && other.IsLoopback));

    public override string ToString() => $"{UrlHost}:{Port}";

    [GeneratedRegex(@"^(\[(?<host>[0-9a-f:.]+)\]|(?<host>[a-z0-9_.-]{1,253}))(:(?<port>[0-9]{1,5}))?$")]
    private static partial Regex Shape();
}
