using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using DerCam.Core;
using DerCam.Core.Loads;
using DerCam.Files.Text;

namespace DerCam.Files.Loads;

/// <summary>A load file: timestamp, electric_kw, and any of heat_kw, cooling_kw and outdoor_c.</summary>
/// <param name="Notes">What the user should know about how it was read.</param>
public sealed record LoadFile(string Name, LoadTable Table, IReadOnlyList<string> Notes)
{
    private const long MostBytes = 1L << 30;
    private const int MostTitleLines = 50;
    private const string Header = "timestamp,electric_kw,heat_kw,cooling_kw,outdoor_c";

    private static readonly string[] Columns = Header.Split(',');
    private static readonly string[] Gaps = ["", "nan", "na", "n/a", "#n/a", "null", "none", "-"];
    private static readonly string[] TimeFormats =
        ["yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mmK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK"];

    public static LoadFile Read(string path)
    {
        using var reader = TextFile.Open(path, MostBytes);
        var (header, delimiter, headerLine) = FindHeader(reader, path);
        var places = Columns.Select(column => Array.IndexOf(header, column)).ToArray();
        var notes = header.Where(name => name != "" && !Columns.Contains(name))
            .Select(name => $"{path}: the column {Spelling.Quote(name)} is not used; those that are read are {Header}.")
            .ToList();

        var rows = new LoadRows(path, [.. places[1..].Select(place => place >= 0)]);
        using var csv = new CsvParser(reader, new CsvConfiguration(CultureInfo.InvariantCulture) { Delimiter = delimiter, BadDataFound = null });
        Span<double> values = stackalloc double[Columns.Length - 1];
        while (csv.Read())
        {
            var (cells, line) = (Array.ConvertAll(csv.Record!, cell => cell.Trim().Trim('\u001A', '"')), headerLine + csv.RawRow);
            if (Array.TrueForAll(cells, cell => cell == ""))
            {
                continue;
            }

            if (Array.FindLastIndex(cells, cell => cell != "") > Array.FindLastIndex(header, name => name != ""))
            {
                throw new BadInputException(path, line, "The row has more cells than the header.", "Write numbers with a decimal point and no thousands mark.");
            }

            for (var column = 1; column < Columns.Length; column++)
            {
                values[column - 1] = Value(cells.ElementAtOrDefault(places[column]) ?? "", Columns[column], path, line);
            }

            rows.Add(line, Time(cells.ElementAtOrDefault(places[0]) ?? "", path, line), values);
        }

        return new(path, rows.ToTable(notes), notes);
    }

    private static (string[] Names, string Delimiter, int Line) FindHeader(TextReader reader, string path)
    {
        for (var line = 1; line <= MostTitleLines && reader.ReadLine() is { } text; line++)
        {
            var delimiter = ",;\t|".MaxBy(candidate => text.Count(candidate));
            var names = text.Split(delimiter).Select(name => name.Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_')).ToArray();
            if (!names.Contains(Columns[0]))
            {
                continue;
            }

            if (Array.Find(Columns, column => names.Count(column) > 1) is { } twice)
            {
                throw new BadInputException(path, line, $"The column {twice} is given twice.", "Remove one.");
            }

            return names.Contains(Columns[1])
                ? (names, $"{delimiter}", line)
                : throw new BadInputException(path, line, $"There is no column {Columns[1]}.", $"Name the columns {Header}; the first two are required.");
        }

        throw new BadInputException(path, 1, "There is no header with a timestamp column.", $"Begin the file with {Header}; the first two are required.");
    }

    private static long Time(string text, string path, int line) =>
        text.Length > 16 && (text[^1] is 'Z' or 'z' || text.AsSpan(16).ContainsAny('+', '-'))
        && DateTimeOffset.TryParseExact(text.ToUpperInvariant(), TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.AllowInnerWhite, out var time)
        && time.Year is >= 1900 and < 2200
            ? time.ToUnixTimeSeconds()
            : throw new BadInputException(
                path, line, $"{Spelling.Quote(text)} is not a timestamp with an offset.", "Write the interval's start as 2026-07-01T12:00-07:00.");

    private static double Value(string text, string column, string path, int line)
    {
        var (least, most) = column switch { "outdoor_c" => (-90, 65), "electric_kw" => (-1e7, 1e7), _ => (0, 1e7) };
        return Values.Number(text) switch
        {
            { } value when value >= least && value <= most => value,
            null when Gaps.Contains(text, StringComparer.OrdinalIgnoreCase) => double.NaN,
            _ => throw new BadInputException(
                path,
                line,
                FormattableString.Invariant($"{column} is {Spelling.Quote(text)}, but must be a number from {least:0} to {most:0}."),
                "Write it in the column's unit with a decimal point, or leave the cell empty for a gap."),
        };
    }
}
