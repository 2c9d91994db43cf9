using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using DerCam.Core;
using DerCam.Files.Sites;

namespace DerCam.Service.Access;

internal static class Certificates
{
    public static X509Certificate2 Load(Certificate files)
    {
        try
        {
            // Windows cannot serve with a key that has only ever been in memory.
            using var pem = X509Certificate2.CreateFromPemFile(files.ChainPath, files.KeyPath);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new BadInputException(files.ChainPath, null, "This certificate and its key cannot be used.", "Give matching PEM files; the key unencrypted.");
        }
    }

    public static X509Certificate2Collection All(string pemPath)
    {
        var all = new X509Certificate2Collection();
        all.ImportFromPemFile(pemPath);
        return all;
    }
}
