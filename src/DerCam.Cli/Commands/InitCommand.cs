using System.CommandLine;
using DerCam.Core;
using DerCam.Files.Sites;
using DerCam.Files.Text;

namespace DerCam.Cli.Commands;

internal sealed class InitCommand : Command
{
    private readonly Argument<string> site = new("SITE.yaml") { Description = "The file to write", DefaultValueFactory = _ => "site.yaml" };
    private readonly Option<DateTimeZone> zone =
        Inputs.Parsed("--time-zone", "ZONE", "The site's time zone [default: this computer's]", Values.Zone, Values.ZoneRemedy);

    public InitCommand()
        : base("init", "Write a commented site file to begin from.\n\nExample:\n  dercam init plant.yaml --time-zone America/Chicago")
    {
        Add(site);
        Add(zone);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var path = args.GetRequiredValue(site);
        if (Path.Exists(path))
        {
            throw new BadInputException(path, null, "There is a file of this name already.", "Choose another name; nothing is overwritten.");
        }

        var local = TimeZoneInfo.TryConvertWindowsIdToIanaId(TimeZoneInfo.Local.Id, out var iana) ? iana : TimeZoneInfo.Local.Id;
        File.WriteAllText(path, SiteFile.Template(args.GetValue(zone) ?? Values.Zone(local) ?? DateTimeZone.Utc));
        Console.Error.WriteLine($"Wrote {path}. Check its time zone and change the lines marked CHANGE, then run: dercam check {path}");
    }
}
