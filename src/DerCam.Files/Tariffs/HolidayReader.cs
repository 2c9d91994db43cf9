using DerCam.Core.Time;
using DerCam.Files.Text;
using DerCam.Files.Yaml;

namespace DerCam.Files.Tariffs;

internal static class HolidayReader
{
    private const string Remedy =
        "Write such as 2026-04-03, 'dec 25', 'jul 4 or monday', 'jul 4 or nearest weekday' or 'last monday of may'.";

    private static readonly string[] Occurrences = ["first", "second", "third", "fourth", "last"];

    public static Holidays Read(Field list) => new([.. list.List().Select(field => field.Parse(Parse, "a date or a rule", Remedy)).OfType<Holiday>()]);

    private static Holiday? Parse(string text) => text.ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries) switch
    {
        [var iso] when Values.Date(iso) is { } date => new Holiday.Once(date),
        [var month, var day] => Yearly(month, day),
        [var month, var day, "or", "monday"] when Yearly(month, day) is { } yearly => yearly with { SundayToMonday = true },
        [var month, var day, "or", "nearest", "weekday"] when Yearly(month, day) is { } yearly =>
            yearly with { SundayToMonday = true, SaturdayToFriday = true },
        [var nth, var day, "of" or "in", var month]
            when (Array.IndexOf(Occurrences, nth), TimesOfUse.Weekday(day), TimesOfUse.Month(month)) is ( >= 0 and var index, { } weekday, { } number) =>
            new Holiday.Weekday(number, (IsoDayOfWeek)weekday, index + 1),
        _ => null,
    };

    private static Holiday.Yearly? Yearly(string month, string day) =>
        char.IsLetter(month[0]) && TimesOfUse.Month(month) is { } number && Values.Date($"2000-{number:00}-{day.PadLeft(2, '0')}") is { } date
            ? new(new(date.Month, date.Day))
            : null;
}
