using DerCam.Core.Loads;

namespace DerCam.Tests.Core;

public class SeriesTests
{
    [Fact]
    public void A_skipped_interval_is_a_gap()
    {
        var series = Series.Empty.Append(At(1, 1), 5).Append(At(1, 1) + 2, 7);

        Assert.Equal([null, 5, null, 7, null], (At(1, 1) - 1).Until(At(1, 1) + 4).Select(interval => series[interval]));
    }

    [Fact]
    public void Two_futures_of_one_series_do_not_see_each_other()
    {
        var start = At(1, 1);
        var past = Enumerable.Range(0, 5).Aggregate(Series.Empty, (series, step) => series.Append(start + step, step));

        var (one, other) = (past.Append(start + 5, 1), past.Append(start + 5, 2));

        Assert.Equal([null, 1, 2], new[] { past[start + 5], one[start + 5], other[start + 5] });
    }

    [Theory]
    [InlineData(new[] { 100.0, 200, 600 }, 300.0)]
    [InlineData(new[] { 100.0, double.NaN, 200 }, 150.0)]
    [InlineData(new[] { 100.0, double.NaN, double.NaN }, null)]
    public void A_quarter_hours_mean_needs_half_of_it(double[] fiveMinuteKw, double? meanKw) =>
        Assert.Equal(meanKw, new LoadTable(At(1, 1).Start, 300, fiveMinuteKw).MeanOver(At(1, 1)).ElectricKw);
}
