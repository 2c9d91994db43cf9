using System.Collections.Immutable;
using System.Runtime.InteropServices;
using DerCam.Core.Equipment;
using DerCam.Core.Time;
using DerCam.Dispatch.Control;

namespace DerCam.Dispatch.Guarding;

/// <summary>The guard's working sheet for one cycle: which units run, and at what.</summary>
internal readonly struct Lineup(Plant plant, int[] meritOrder, ImmutableArray<UnitState> before, Instant now, double secondsLeft)
{
    /// <summary>A start that can wait is still made this much early, since real start times vary.</summary>
    private const double StartSlackSeconds = 45;

    /// <summary>A setpoint is written a little high and then left alone, to spare the turbine and its memory.</summary>
    private const double DeadbandKw = 0.5;

    private readonly bool[] on = new bool[before.Length];
    private readonly double[] setpointKw = new double[before.Length];

    public bool AnyOn => on.Contains(true);

    /// <summary>Takes the units that are inside their minimum run or forced on, then those that the strategy wants.</summary>
    public void Follow(ImmutableArray<GroupOrder> orders, double roomKw)
    {
        foreach (var unit in meritOrder)
        {
            on[unit] = IsOn(unit) && now < before[unit].MayStopAt(Of(unit));
        }

        foreach (var unit in meritOrder)
        {
            on[unit] |= before[unit].ForcedOn is not null && MayStart(unit) && Fits(unit, roomKw);
        }

        foreach (var unit in meritOrder)
        {
            var order = orders[plant.Units[unit].Group];
            on[unit] |= IsOn(unit) && CountLike(unit) < Math.Max(order.Run, order.Keep);
        }

        foreach (var unit in meritOrder)
        {
            on[unit] |= MayStart(unit) && CountLike(unit) < orders[plant.Units[unit].Group].Run && Fits(unit, roomKw);
        }
    }

    /// <summary>Keeps, then starts, the fewest units that can make what is owed, and starts each as late as is safe.</summary>
    /// <returns>Whether that took any unit.</returns>
    public bool Cover(double owedKwSeconds, double roomKw, double pricePerKw, Duration cycle)
    {
        var took = false;
        foreach (var unit in meritOrder)
        {
            owedKwSeconds -= on[unit] ? MostKw(unit) * SecondsProducing(unit) : 0;
        }

        foreach (var unit in meritOrder)
        {
            if (owedKwSeconds > 0 && !on[unit] && IsOn(unit))
            {
                took = on[unit] = true;
                owedKwSeconds -= MostKw(unit) * SecondsProducing(unit);
            }
        }

        // Line up the starts that it takes if they are all made now; what they could make beyond the debt is room to wait.
        Span<int> starts = stackalloc int[on.Length];
        var count = 0;
        foreach (var unit in meritOrder)
        {
            var most = MostKw(unit) * SecondsProducing(unit);
            var savedDollars = Math.Min(owedKwSeconds, most) / QuarterHour.Seconds * pricePerKw;
            if (!on[unit] && MayStart(unit) && savedDollars > Of(unit).StartCost && Fits(unit, roomKw))
            {
                on[unit] = true;
                starts[count++] = unit;
                owedKwSeconds -= most;
            }
        }

        for (; count > 0; count--)
        {
            owedKwSeconds += Of(starts[count - 1]).RatedKw * (cycle.TotalSeconds + StartSlackSeconds);
            if (owedKwSeconds > 0)
            {
                break;
            }

            on[starts[count - 1]] = false;
        }

        return took || count > 0;
    }

    /// <summary>Stops units until their minimum loads fit the building's: first those that are free to stop, dearest first.</summary>
    public void ShedTo(double loadKw)
    {
        foreach (var evenInsideMinimumRun in (ReadOnlySpan<bool>)[false, true])
        {
            for (var place = meritOrder.Length - 1; place >= 0 && LeastKw() > loadKw; place--)
            {
                var unit = meritOrder[place];
                on[unit] &= !evenInsideMinimumRun && IsOn(unit) && now < before[unit].MayStopAt(Of(unit));
            }
        }
    }

    /// <summary>Gives each unit its minimum, then its share of the strategy's output, then of what is still owed.</summary>
    /// <returns>Whether what is owed raised any unit.</returns>
    public bool Load(ImmutableArray<GroupOrder> orders, double owedKwSeconds, double mostKw, double swingKw)
    {
        var spareKw = mostKw - LeastKw();
        foreach (var unit in meritOrder)
        {
            if (on[unit])
            {
                setpointKw[unit] = Of(unit).MinKw;
                var wantedKw = before[unit].ForcedOn?.SetpointKw ?? (orders[plant.Units[unit].Group].OutputKw / CountLike(unit));
                Raise(unit, wantedKw - setpointKw[unit], ref spareKw);
                owedKwSeconds -= setpointKw[unit] * SecondsProducing(unit);
            }
        }

        var raised = false;
        foreach (var unit in meritOrder)
        {
            if (on[unit] && owedKwSeconds > 0 && SecondsProducing(unit) is > 0 and var seconds)
            {
                var byKw = Raise(unit, owedKwSeconds / seconds, ref spareKw);
                owedKwSeconds -= byKw * seconds;
                raised |= byKw > DeadbandKw;
            }
        }

        foreach (var unit in meritOrder)
        {
            if (on[unit])
            {
                // The last setpoint stands while what it adds to the interval's mean is small.
                var overKw = before[unit].SetpointKw - setpointKw[unit];
                var stands = overKw >= 0 && overKw * secondsLeft <= ((2 * DeadbandKw) + swingKw) * QuarterHour.Seconds;
                Raise(unit, stands ? overKw : setpointKw[unit] > Of(unit).MinKw ? DeadbandKw : 0, ref spareKw);
            }
        }

        return raised;
    }

    public ImmutableArray<UnitState> ToStates()
    {
        var after = before.ToArray();
        for (var unit = 0; unit < after.Length; unit++)
        {
            if (after[unit].Available)
            {
                after[unit] = after[unit] with { Timer = after[unit].Timer.Switched(on[unit], now), SetpointKw = setpointKw[unit] };
            }
        }

        return ImmutableCollectionsMarshal.AsImmutableArray(after);
    }

    private double Raise(int unit, double wantedKw, ref double spareKw)
    {
        var byKw = Math.Max(0, Math.Min(wantedKw, spareKw));
        var toKw = Math.Min(MostKw(unit), setpointKw[unit] + byKw);
        (byKw, setpointKw[unit]) = (toKw - setpointKw[unit], toKw);
        spareKw -= byKw;
        return byKw;
    }

    private Generator Of(int unit) => plant.Units[unit].Generator;

    /// <summary>A setpoint that was ordered before the site file changed still cannot leave the unit's range.</summary>
    private double MostKw(int unit) => Math.Clamp(before[unit].ForcedOn?.SetpointKw ?? Of(unit).RatedKw, Of(unit).MinKw, Of(unit).RatedKw);

    private bool IsOn(int unit) => before[unit] is { Available: true, On: true };

    private bool MayStart(int unit) => before[unit] is { Available: true, On: false } && now >= before[unit].MayStartAt(Of(unit));

    private bool Fits(int unit, double roomKw) => LeastKw() + Of(unit).MinKw <= roomKw;

    /// <summary>For how much of the rest of the interval the unit would produce, if it ran or were started now.</summary>
    private double SecondsProducing(int unit)
    {
        var wait = IsOn(unit) ? before[unit].ProducesAt(Of(unit)) - now : Of(unit).StartTime;
        return Math.Clamp(secondsLeft - wait.TotalSeconds, 0, secondsLeft);
    }

    private double LeastKw()
    {
        var kw = 0.0;
        for (var unit = 0; unit < on.Length; unit++)
        {
            kw += on[unit] ? Of(unit).MinKw : 0;
        }

        return kw;
    }

    private int CountLike(int unit)
    {
        var count = 0;
        for (var other = 0; other < on.Length; other++)
        {
            count += on[other] && plant.Units[other].Group == plant.Units[unit].Group ? 1 : 0;
        }

        return count;
    }
}
