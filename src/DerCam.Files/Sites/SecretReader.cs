using DerCam.Core;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Sites;

/// <summary>Fetches passwords from the environment or a file. None may stand in the site file, which gets copied and mailed.</summary>
internal sealed class SecretReader(Func<string, string?> environment)
{
    private readonly List<Problem> missing = [];

    public IReadOnlyList<Problem> Missing => [.. missing.Distinct()];

    /// <param name="used">Whether anything will ask for the password, so that its absence matters.</param>
    /// <param name="flaw">What is wrong with a password, if anything; it must not quote it.</param>
    public Secret? Read(Section section, bool needed, bool used = true, Func<string, string?>? flaw = null)
    {
        var (variable, file) = (section["password_env"], section["password_file"]);
        if (section["password"] is { IsGiven: true } inline)
        {
            inline.Report("A password may not stand in the site file.", "Name a variable with 'password_env', or a file with 'password_file'.");
        }
        else if (variable.IsGiven && file.IsGiven)
        {
            file.Report("The password has two sources.", "Keep either 'password_env' or 'password_file'.");
        }
        else if (needed && !file.IsGiven)
        {
            section.Need("password_env", "DERCAM_TURBINE_PASSWORD");
        }

        var (source, text) = variable.Text() is { } name ? (variable, environment(name)) : (file, file.Path() is { } path ? FromFile(path) : null);
        var trouble = string.IsNullOrEmpty(text) ? $"{Spelling.Quote(source.Text() ?? "")} gives no password here." : flaw?.Invoke(text);
        if (trouble is null)
        {
            return new(text!);
        }

        if (source.IsGiven && used)
        {
            var remedy = source == variable ? "Set that variable for the service." : "Put the password in that file, readable by the service.";
            missing.Add(new(section.File.Name, source.Line, trouble, remedy));
        }

        return null;
    }

    private static string? FromFile(string path)
    {
        try
        {
            return TextFile.ReadAll(path, 1 << 20).TrimEnd('\r', '\n');
        }
        catch (BadInputException)
        {
            return null;
        }
    }
}
