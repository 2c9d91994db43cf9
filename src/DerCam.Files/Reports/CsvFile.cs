using System.Globalization;

namespace DerCam.Files.Reports;

/// <summary>Writes rows of numbers and our own words, so nothing needs quoting. The unknown is an empty cell.</summary>
internal static class CsvFile
{
    public static string Cell(double? value) => value?.Round(3).ToString("0.###", CultureInfo.InvariantCulture) ?? "";

    public static void Write<T>(TextWriter writer, IEnumerable<T> rows, IReadOnlyList<(string Name, Func<T, string> Cell)> columns)
    {
        writer.NewLine = "\n";
        writer.WriteLine(string.Join(',', columns.Select(column => column.Name)));
        foreach (var row in rows)
        {
            writer.WriteLine(string.Join(',', columns.Select(column => column.Cell(row))));
        }
    }
}
