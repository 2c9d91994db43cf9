using DerCam.Core.Operation;
using DerCam.Devices.Modbus;
using DerCam.Devices.Profiles;

namespace DerCam.Simulators.Modbus;

/// <summary>A SunSpec meter with the common model and model 203. Its scale factors follow the size of its values, as real ones do.</summary>
internal sealed class SunSpecRegisters(Func<string, Reading> measure, double sign) : IRegisterMap
{
    private const int Base = 40000;
    private const int Meter = 2 + 2 + 66;
    private const int End = Meter + 2 + 105;

    public ushort[] Read(RegisterTable table, int address, int count)
    {
        if (table != RegisterTable.Holding || address < Base || address + count > Base + End + 2)
        {
            throw new ModbusException(ExceptionCode.IllegalAddress);
        }

        var all = new ushort[End + 2];
        (all[0], all[1], all[2], all[3], all[Meter], all[Meter + 1], all[End]) = (0x5375, 0x6E53, 1, 66, 203, 105, 0xFFFF);
        var (watts, wattsFactor) = Scaled(sign * measure(PointNames.PowerKw).LastValue * 1000, short.MaxValue) ?? (0x8000, 0);
        var (energy, energyFactor) = Scaled(measure(PointNames.ImportKwh).LastValue * 1000, uint.MaxValue) ?? (0, 0);
        (all[Meter + 18], all[Meter + 22]) = ((ushort)watts, wattsFactor);
        (all[Meter + 46], all[Meter + 47], all[Meter + 54]) = ((ushort)(energy >> 16), (ushort)energy, energyFactor);
        return all[(address - Base)..][..count];
    }

    public void Write(int address, ushort[] values) => throw new ModbusException(ExceptionCode.IllegalAddress);

    private static (long Raw, ushort Factor)? Scaled(double? value, double most)
    {
        if (value is not { } known)
        {
            return null;
        }

        var factor = (int)Math.Max(0, Math.Ceiling(Math.Log10(Math.Abs(known) / most)));
        return ((long)Math.Round(known / Math.Pow(10, factor)), (ushort)factor);
    }
}
