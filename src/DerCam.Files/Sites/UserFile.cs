using System.Security.Cryptography;
using System.Text.RegularExpressions;
using DerCam.Files.Yaml;

namespace DerCam.Files.Sites;

public enum Role
{
    Viewer,
    Operator,
}

/// <param name="Hash">`pbkdf2-sha256`, the iterations, the salt and the key, joined by colons.</param>
public sealed partial record User(string Name, Role Role, string Hash)
{
    private const int Iterations = 600_000;

    public static bool IsName(string text) => NamePattern().IsMatch(text);

    public static User With(string name, Role role, string password)
    {
        var salt = RandomNumberGenerator.GetBytes(16);
        return new(name, role, $"pbkdf2-sha256:{Iterations}:{Convert.ToHexString(salt)}:{Convert.ToHexString(Key(password, salt, Iterations))}");
    }

    public bool Has(string password) => Hash.Split(':') is [_, var iterations, var salt, var key] && CryptographicOperations.FixedTimeEquals(
        Key(password, Convert.FromHexString(salt), int.Parse(iterations, System.Globalization.CultureInfo.InvariantCulture)), Convert.FromHexString(key));

    public override string ToString() => Name;

    internal static bool IsHash(string text) => HashPattern().IsMatch(text);

    private static byte[] Key(string password, byte[] salt, int iterations) =>
        Rfc2898DeriveBytes.Pbkdf2(System.Text.Encoding.UTF8.GetBytes(password), salt, iterations, HashAlgorithmName.SHA256, 32);

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{N}._@-]{0,63}\z")]
    private static partial Regex NamePattern();

    [GeneratedRegex(@"^pbkdf2-sha256:[1-9][0-9]{0,6}:[0-9A-F]{32}:[0-9A-F]{64}\z")]
    private static partial Regex HashPattern();
}

/// <summary>Who may log in. `dercam user` writes it.</summary>
public static class UserFile
{
    private const int Format = 1;

    public static IReadOnlyList<User> Read(string path) => !File.Exists(path) ? [] : YamlFile.Open(path).Read(Format, top =>
    (
        from row in top["users"].List().Select(field => field.Section())
        let name = row.Need("name", "maria").Parse(text => User.IsName(text) ? text : null, "a plain name", "Use letters, digits and . _ @ -")
        let role = row.Need("role", "viewer").Choice<Role>()
        let hash = Hash(row.Need("hash", "what `dercam user add` writes"))
        where name is not null && role is not null && hash is not null
        select new User(name, role!.Value, hash)
    ).ToList());

    /// <summary>Replaces the file in one step, so that a running service never reads half of it.</summary>
    public static void Write(string path, IEnumerable<User> users)
    {
        var rows = users.Select(user => $"  - {{name: '{user.Name}', role: {$"{user.Role}".ToLowerInvariant()}, hash: '{user.Hash}'}}");
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead;
        }

        using (var writer = new StreamWriter($"{path}.new", options))
        {
            writer.Write(string.Join('\n', [$"format: {Format}", "users:", .. rows, ""]));
        }

        File.Move($"{path}.new", path, overwrite: true);
    }

    /// <summary>The message does not quote the value, in case somebody has put a password there.</summary>
    private static string? Hash(Field field)
    {
        if (field.Text() is { } text && !User.IsHash(text))
        {
            field.Report("This is no password hash.", "Remove the line, and add the user with `dercam user add`.");
        }

        return field.Text();
    }
}
