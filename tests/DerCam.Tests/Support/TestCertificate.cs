using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace DerCam.Tests.Support;

internal static class TestCertificate
{
    /// <summary>Writes NAME.pem and NAME.key: a self-signed certificate for loopback.</summary>
    public static string Write(Scratch scratch, string name = "server")
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        using var certificate = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        scratch.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem());
        return scratch.Write($"{name}.pem", certificate.ExportCertificatePem());
    }
}
