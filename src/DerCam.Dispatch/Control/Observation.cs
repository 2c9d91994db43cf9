using DerCam.Core.Equipment;
using DerCam.Core.Loads;
using DerCam.Core.Operation;

namespace DerCam.Dispatch.Control;

/// <summary>The site's flows at one instant, from the readings that are fresh enough to trust. Null is unknown.</summary>
public readonly record struct Observation(Load Load, double? GridKw, double? ImportKwh, double? GeneratorKw, double? GasKw)
{
    internal double OmPerHour { get; private init; }

    /// <summary>By the units whose output is known, even if others' is not.</summary>
    internal double MadeKw { get; private init; }

    internal int UnitsRunning { get; private init; }

    /// <param name="oldest">Readings taken before this are unknown.</param>
    public static Observation Of(Plant plant, Readings readings, Instant oldest)
    {
        Span<double> unitKw = stackalloc double[plant.Units.Length];
        double? generatorKw = 0;
        var (omPerHour, madeKw, running) = (0.0, 0.0, 0);
        for (var unit = 0; unit < unitKw.Length; unit++)
        {
            var kw = readings.Units[unit].PowerKw.Since(oldest);
            generatorKw += kw;

            // A unit on standby draws a little power; it burns nothing for that.
            unitKw[unit] = kw > 0 ? kw.Value : 0;
            omPerHour += unitKw[unit] * plant.Units[unit].Generator.OmPerKwh;
            madeKw += unitKw[unit];
            running += kw > 0 ? 1 : 0;
        }

        var (gridKw, heatKw) = (readings.GridKw.Since(oldest), readings.HeatKw.Since(oldest));
        var load = new Load(gridKw + generatorKw, heatKw, OutdoorC: readings.OutdoorC.Since(oldest));

        // Unlike a power, a running total is only true at the moment when it is read.
        var importKwh = readings.ImportKwh.Quality == Quality.Good ? readings.ImportKwh.Since(oldest) : null;
        return new(load, gridKw, importKwh, generatorKw, generatorKw is null ? null : plant.GasKw(unitKw, heatKw))
        {
            OmPerHour = omPerHour,
            MadeKw = madeKw,
            UnitsRunning = running,
        };
    }
}
