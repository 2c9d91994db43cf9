using System.CommandLine;
using DerCam.Core;
using DerCam.Files.Reports;
using DerCam.Files.Sites;
using Spectre.Console;

namespace DerCam.Cli.Commands;

internal sealed class UserCommand : Command
{
    private const int ShortestPassword = 10;
    private const string Example = "\n\nExample:\n  dercam user add plant.yaml night-shift --role operator";

    private readonly Argument<string> site = Inputs.Site();
    private readonly Argument<string> name = new("NAME") { Description = "Letters, digits and . _ @ -" };
    private readonly Option<Role?> role = Inputs.Choice<Role>("--role", "What the user may do [default: viewer]");
    private readonly Option<bool> json = Inputs.Json();

    public UserCommand()
        : base("user", $"Say who may log in to the page and the embedded broker. A running service follows at once.{Example}")
    {
        Command add = new("add", $"Add a user, or replace one. The password is asked for, or read from standard input.{Example}") { site, name, role };
        Command remove = new("remove", "Remove a user.\n\nExample:\n  dercam user remove plant.yaml night-shift") { site, name };
        Command list = new("list", "List the users.\n\nExample:\n  dercam user list plant.yaml") { site, json };
        add.SetAction(AddUser);
        remove.SetAction(RemoveUser);
        list.SetAction(ListUsers);
        Array.ForEach([add, remove, list], Add);
    }

    private static string Password()
    {
        var terminal = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        string Ask(string prompt) => terminal.Prompt(new TextPrompt<string>(prompt).Secret(null));
        var password = Console.IsInputRedirected ? Console.ReadLine() ?? "" : Ask("Password:");
        return password.Length < ShortestPassword
            ? throw new BadInputException("The password", null, "It is too short.", $"Use at least {ShortestPassword} characters.")
            : !Console.IsInputRedirected && Ask("Again:") != password ? throw new BadInputException("The password", null, "The two differ.", "Try again.")
            : password;
    }

    private string PathOf(ParseResult args) => SiteFile.Read(args.GetRequiredValue(site)).UsersPath!;

    private void AddUser(ParseResult args)
    {
        var (path, given) = (PathOf(args), args.GetRequiredValue(name));
        if (!User.IsName(given))
        {
            throw new BadInputException("NAME", null, "This name will not do.", "Use at most 64 letters, digits and . _ @ -");
        }

        var user = User.With(given, args.GetValue(role) ?? Role.Viewer, Password());
        UserFile.Write(path, [.. UserFile.Read(path).Where(other => other.Name != given), user]);
        Console.Error.WriteLine($"{given} is in {path}.");
    }

    private void RemoveUser(ParseResult args)
    {
        var (path, given) = (PathOf(args), args.GetRequiredValue(name));
        var users = UserFile.Read(path);
        UserFile.Write(path, users.Any(user => user.Name == given)
            ? users.Where(user => user.Name != given)
            : throw new BadInputException(path, null, $"There is no user {given}.", "See `dercam user list`."));
    }

    private void ListUsers(ParseResult args)
    {
        var users = UserFile.Read(PathOf(args));
        Console.Write(args.GetValue(json)
            ? Json.Pretty(users.Select(user => new { user.Name, user.Role }))
            : string.Concat(users.Select(user => $"{user.Name}: {$"{user.Role}".ToLowerInvariant()}\n")));
    }
}
