using System.Collections.Immutable;
using DerCam.Devices.Profiles;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Profiles;

/// <summary>The register map of one kind of device.</summary>
internal sealed record ProfileFile(DeviceKind Kind, ImmutableDictionary<string, PointDraft> Points)
{
    private const int Format = 1;

    public static ProfileFile Read(string nameOrPath, string directory, (string File, int? Line) namedAt) =>
        Library.Profiles.Open(nameOrPath, directory, namedAt).Read(Format, Read);

    private static ProfileFile? Read(Section top)
    {
        _ = (top["name"].Text(), top["description"].Text(), top["source"].Text());
        var points = top.Need("points", "{power_kw: {address: 52}}").Section();
        if (top.Need("kind", "grid_meter").Choice(DeviceKind.All, kind => kind.Name) is not { } kind)
        {
            points.Abandon();
            return null;
        }

        var drafts = kind.Points
            .Select(name => kind.Required.Contains(name) ? points.Need(name, "{address: 52}") : points[name])
            .Where(field => field.IsGiven)
            .ToImmutableDictionary(field => field.Key, Draft);
        return new(kind, drafts);
    }

    private static PointDraft Draft(Field field)
    {
        var section = field.Section();
        var draft = new PointDraft(Writable: section["writable"].Flag() ?? false, Ask: section["ask"].Text()).Overlay(section);
        if (draft.Writable != field.Key.StartsWith("set_", StringComparison.Ordinal))
        {
            field.Report($"'{field.Key}' is a point that is {(draft.Writable ? "read" : "written")}.", $"Give it 'writable: {(draft.Writable ? "false" : "true")}'.");
        }

        return draft;
    }
}
