using NodaTime.Text;

namespace DerCam.Core.Time;

/// <summary>How every file and message writes a time: ISO 8601, local to the site, with its offset.</summary>
public static class Timestamps
{
    private static readonly OffsetDateTimePattern Pattern =
        OffsetDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm:sso<+HH:mm>");

    public static string Format(Instant instant, DateTimeZone zone) => Pattern.Format(instant.InZone(zone).ToOffsetDateTime());

    public static string Format(LocalDate day) => LocalDatePattern.Iso.Format(day);

    /// <summary>The quarter hour of the day that the wall clock shows, 0 to 95.</summary>
    public static int Slot(this LocalDateTime time) => (time.Hour * QuarterHour.PerHour) + (time.Minute / 15);
}
