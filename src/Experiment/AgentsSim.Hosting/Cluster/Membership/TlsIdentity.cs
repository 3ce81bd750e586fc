using System.Security.Cryptography.X509Certificates;

namespace AgentsSim.Hosting.Cluster.Membership;

/// <summary>A member's certificate and key, and the one authority that it trusts, in PEM.</summary>
public sealed record TlsIdentity(string Authority, string Certificate, string PrivateKey)
{
    private const int YearsValid = 5;
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuthentication = "1.3.6.1.5.5.7.3.2";

    /// <summary>Makes an authority, has it sign for each name, and forgets its key, so that nobody can be added later.</summary>
    public static IReadOnlyList<TlsIdentity> Issue(Guid deployment, IEnumerable<string> names)
    {
        // A day back, for machines whose clocks run behind.
        (DateTimeOffset from, DateTimeOffset until) =
            (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddYears(YearsValid));
        using var authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 authority = Request($"AgentsSim {deployment}", authorityKey, isAuthority: true)
            .CreateSelfSigned(from, until);

        return [.. names.Select(name =>
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            CertificateRequest request = Request(name, key, isAuthority: false);
            request.CertificateExtensions.Add(
                new X509EnhancedKeyUsageExtension([new(ServerAuthentication), new(ClientAuthentication)], false));
            using X509Certificate2 certificate = request.Create(authority, from, until, RandomNumberGenerator.GetBytes(16));
            return new TlsIdentity(
                authority.ExportCertificatePem(), certificate.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem());
        })];
    }

    /// <summary>The certificate with its key.</summary>
    public X509Certificate2 Load()
    {
        var certificate = X509Certificate2.CreateFromPem(Certificate, PrivateKey);
        // Windows does no TLS with a key that exists only in memory.
        return OperatingSystem.IsWindows()
            ? X509CertificateLoader.LoadPkcs12(certificate.Export(X509ContentType.Pkcs12), null)
            : certificate;
    }

    /// <summary>Only the deployment's own authority counts, never the system's, and nothing is fetched.</summary>
    public bool Trusts(X509Certificate2? certificate)
    {
        using var authority = X509Certificate2.CreateFromPem(Authority);
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.Add(authority);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return certificate is not null && chain.Build(certificate);
    }

    private static CertificateRequest Request(string name, ECDsa key, bool isAuthority)
    {
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, isAuthority, 0, critical: true));
        request.CertificateExtensions.Add(
            new X509KeyUsageExtension(
                isAuthority ? X509KeyUsageFlags.KeyCertSign : X509KeyUsageFlags.DigitalSignature, critical: true));
        return request;
    }
}
