using DerCam.Core.Equipment;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;

namespace DerCam.Dispatch.Milp;

/// <summary>How the state of a fleet's units today binds one step of the horizon.</summary>
/// <param name="HeldOn">Units that must still be on.</param>
/// <param name="HeldOff">Units that cannot be on yet.</param>
/// <param name="StartYield">The share of the step for which a unit that is first on in it produces.</param>
/// <param name="Warming">The output that units already starting will miss in this step, counted in units.</param>
internal readonly record struct FleetStep(int HeldOn, int HeldOff, double StartYield, double Warming);

/// <summary>
/// One generator's available units, planned as a single count. A later step's start is commanded ahead of that step,
/// so the start time costs output only at the beginning of the horizon.
/// </summary>
internal sealed record Fleet(Generator Generator, int Available, int OnNow, FleetStep[] Steps, double StartCost)
{
    /// <summary>No start is planned for less than this, whatever the site file says that one costs.</summary>
    private const double LeastStartCost = 0.25;

    /// <summary>For the first few steps.</summary>
    public Reserve[] Reserves { get; init; } = [];

    public int MinRunSteps { get; } = Math.Max(1, Ceiling(Generator.MinRun) - (int)(Generator.StartTime / QuarterHour.Length));

    public int MinOffSteps { get; } = Math.Max(1, Ceiling(Generator.MinOff + Generator.StartTime));

    /// <summary>The units' worth of output that a step has, with this many on and this many of them new.</summary>
    public double Producing(int step, int units, int starts) => units - ((1 - Steps[step].StartYield) * starts) - Steps[step].Warming;

    public Reserve ReserveAt(int step) => step < Reserves.Length ? Reserves[step] : Reserve.None;

    public static IReadOnlyList<Fleet> Of(Plant plant, IReadOnlyList<UnitState> states, DispatchStep[] steps, Instant now)
    {
        var roomKw = steps.Select(step => step.RoomKw).ToArray();
        return
        [
            .. plant.Generators.Select((generator, group) =>
                Of(generator, [.. states.Where((state, unit) => state.Available && plant.Units[unit].Group == group)], steps, roomKw, now)),
        ];
    }

    private static Fleet Of(Generator generator, UnitState[] units, DispatchStep[] steps, double[] roomKw, Instant now)
    {
        // The unit with the longest still to run comes first, and is the last to be given up.
        var running = units.Where(unit => unit.On).OrderByDescending(unit => unit.Timer.Since).ToArray();
        var resting = units.Where(unit => !unit.On && unit.MayStartAt(generator) > now).ToArray();
        var bounds = new FleetStep[steps.Length];
        var held = running.Length;
        for (var t = 0; t < steps.Length; t++)
        {
            var (start, end) = (Instant.Max(now, steps[t].Interval.Start), steps[t].Interval.End);
            double Missed(Instant producesAt) => Math.Clamp((producesAt - start) / (end - start), 0, 1);

            // A minimum run gives way to the ban on export, here as in the guard, so a plan always exists.
            while (held > 0 && (HeldUntil(running[held - 1], generator) <= start || held * generator.MinKw > roomKw[t]))
            {
                held--;
            }

            roomKw[t] -= held * generator.MinKw;
            var (warming, heldOff) = (0.0, 0);
            foreach (var unit in running.AsSpan(0, held))
            {
                warming += Missed(unit.ProducesAt(generator));
            }

            foreach (var unit in resting)
            {
                heldOff += unit.MayStartAt(generator) + generator.StartTime > start ? 1 : 0;
            }

            bounds[t] = new(held, heldOff, 1 - Missed(now + generator.StartTime), warming);
        }

        // A start is worth at least the fuel that it seems to save while warming, or the plan would swap units to get that.
        var missedShare = bounds.Where(step => step.StartYield > 0).Select(step => 1 - step.StartYield).FirstOrDefault();
        var missedCost = missedShare * generator.MinKw * QuarterHour.Hours * generator.CostPerKwh(steps.Max(step => step.GasPerKwh));
        return new(generator, units.Length, running.Length, bounds, Math.Max(generator.StartCost, missedCost + LeastStartCost));
    }

    private static Instant HeldUntil(UnitState unit, Generator generator) => Instant.Max(unit.MayStopAt(generator), unit.ProducesAt(generator));

    private static int Ceiling(Duration duration) => (int)Math.Ceiling(duration / QuarterHour.Length);
}
