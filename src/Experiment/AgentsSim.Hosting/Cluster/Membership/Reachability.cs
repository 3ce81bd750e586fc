using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>What stands at a member's address.</summary>
internal enum Finding { UnknownName, Refuses, Unreachable, Silent, Stranger, PlainMember, TlsMember }

/// <summary>Akka says nothing of why a member does not answer, so this calls its address without Akka to find out.</summary>
internal static class Reachability
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    // Akka.Remote's frames for "heartbeat" and "disassociate": it answers the one with the other before a handshake.
    private static readonly byte[] Heartbeat = [4, 0, 0, 0, 0x12, 2, 8, 3], Disassociate = [4, 0, 0, 0, 0x12, 2, 8, 2];

    // Makes the TLS greeting so long that a member without TLS reads an impossible frame length, and hangs up at once.
    private static readonly SslApplicationProtocol Padding = new(new string('-', 255));

    /// <summary>Speaks this member's own protocol first, so that a healthy peer has no stranger to warn of.</summary>
    public static async Task<Finding> ExamineAsync(Endpoint peer, MemberSettings own, CancellationToken cancel)
    {
        if (peer.Resolve(own.ResolvesToIPv6()) is not { } address)
            return Finding.UnknownName;
        var target = new IPEndPoint(address, peer.Port);
        Task<Finding> PlainAsync() => CallAsync(target, SpeaksPlainAsync, Finding.PlainMember, cancel);
        Task<Finding> TlsAsync() =>
            CallAsync(target, (line, stop) => SpeaksTlsAsync(line, own.Tls, stop), Finding.TlsMember, cancel);

        // A peer that speaks the other protocol hangs up. One that is silent may only be slow, and is not tried with the other.
        Finding first = await (own.Tls is null ? PlainAsync() : TlsAsync());
        return first != Finding.Stranger ? first : await (own.Tls is null ? TlsAsync() : PlainAsync());
    }

    /// <summary>The finding as the end of a sentence about the address.</summary>
    public static string Words(Finding finding, MemberSettings own) => finding switch
    {
        Finding.UnknownName => $"its name has no {(own.ResolvesToIPv6() ? "IPv6" : "IPv4")} address on this machine",
        Finding.Refuses => "nothing listens on that port",
        Finding.Unreachable => "no connection can be made, as when the machine is off or a firewall is in the way",
        Finding.Silent or Finding.Stranger => "a program there takes connections but does not answer: it is frozen, or no member",
        Finding.PlainMember when own.Tls is not null => "it uses no TLS, and this member's file has a certificate",
        Finding.TlsMember when own.Tls is null => "it uses TLS, and this member's file has no certificate under 'tls'",
        _ => "it takes connections",
    };

    private static async Task<Finding> CallAsync(
        IPEndPoint target, Func<Stream, CancellationToken, Task<bool>> speaks, Finding ifSo, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        Finding otherwise = Finding.Unreachable;
        try
        {
            using var client = new TcpClient(target.AddressFamily);
            await client.ConnectAsync(target, limit.Token);
            otherwise = Finding.Stranger;
            return await speaks(client.GetStream(), limit.Token) ? ifSo : otherwise;
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            if (limit.IsCancellationRequested && otherwise == Finding.Stranger)
                return Finding.Silent;
            return error is SocketException { SocketErrorCode: SocketError.ConnectionRefused } ? Finding.Refuses : otherwise;
        }
    }

    private static async Task<bool> SpeaksPlainAsync(Stream line, CancellationToken cancel)
    {
        byte[] answer = new byte[Disassociate.Length];
        await line.WriteAsync(Heartbeat, cancel);
        await line.ReadExactlyAsync(answer, cancel);
        return answer.AsSpan().SequenceEqual(Disassociate);
    }

    private static async Task<bool> SpeaksTlsAsync(Stream line, TlsIdentity? identity, CancellationToken cancel)
    {
        bool sawCertificate = false;
        using var certificate = identity?.Load();
        await using var tls = new SslStream(line);
        var options = new SslClientAuthenticationOptions
        {
            TargetHost = "",
            ApplicationProtocols = [Padding],
            ClientCertificates = certificate is null ? null : [certificate],
            CertificateChainPolicy = new() { DisableCertificateDownloads = true },
            RemoteCertificateValidationCallback = (_, peer, _, _) =>
            {
                sawCertificate = peer is not null;
                return identity?.Trusts(peer as X509Certificate2) == true;
            },
        };
        try
        {
            await tls.AuthenticateAsClientAsync(options, cancel);
        }
        catch (Exception error) when (error is AuthenticationException or IOException)
        {
            // Whose certificate it is, the real handshake decides.
        }
        return sawCertificate;
    }
}
