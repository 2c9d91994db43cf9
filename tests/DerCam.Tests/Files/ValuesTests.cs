using DerCam.Files.Text;

namespace DerCam.Tests.Files;

public class ValuesTests
{
    [Theory]
    [InlineData("2012-07-02T12:00-07:00", true)]
    [InlineData("2012-07-02 12:00:00-07:00", true)]
    [InlineData("2012-07-02T12:00-0700", true)]
    [InlineData("2012-07-02T19:00:00.000Z", true)]
    [InlineData("2012-07-02T12:00", false)]
    public void A_time_is_read_in_any_usual_spelling_and_never_without_its_offset(string text, bool isTime) =>
        Assert.Equal(isTime ? At(7, 2, 12).Start : null, Values.Time(text));
}
