using System.Globalization;
using System.Text.RegularExpressions;

namespace DerCam.Tests.EndToEnd;

public class BenchmarkTests
{
    /// <remarks>The script works the bill out again by itself, and refuses a schedule that the plant could not have run.</remarks>
    [Theory]
    [InlineData("rules", 75)]
    [InlineData("milp", 94)]
    public async Task A_real_buildings_year_keeps_most_of_what_hindsight_could_save(string strategy, double leastShare)
    {
        var dercam = Path.Combine(AppContext.BaseDirectory, "dercam");
        using var score = new Child(Outside.Program("python3"), [Outside.Shared("benchmark/score"), dercam, "--only", "hillside", "--strategy", strategy]);

        Assert.True(await score.ExitAsync() == 0, score.Errors);
        Assert.InRange(double.Parse(Regex.Match(score.Output, @"mean (\S+)").Groups[1].Value, CultureInfo.InvariantCulture), leastShare, 105);
    }
}
