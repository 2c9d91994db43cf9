using System.CommandLine;
using DerCam.Service.Storage;

namespace DerCam.Cli.Commands;

internal sealed class BackupCommand : Command
{
    private readonly Argument<string> site = Inputs.Site();
    private readonly Option<string> dataDir = Inputs.DataDir();
    private readonly Option<string> output = Inputs.Path("--out", "FILE", "The copy, which must not exist yet", required: true);

    public BackupCommand()
        : base("backup", """
            Copy the database. The service may be running. To restore, make the copy the dercam.db of an empty data directory.

            Example:
              dercam backup plant.yaml --data-dir /var/lib/dercam --out dercam-2026-07-01.db
            """)
    {
        Add(site);
        this.AddAll(dataDir, output);
        SetAction(args => Archive.Backup(Inputs.DataDirOf(args.GetRequiredValue(site), args.GetValue(dataDir)), args.GetRequiredValue(output)));
    }
}
