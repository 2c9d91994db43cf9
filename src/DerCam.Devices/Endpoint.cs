using DerCam.Devices.Modbus;

namespace DerCam.Devices;

public enum Protocol
{
    Tcp,
    RtuOverTcp,
}

public enum SerialParity
{
    None,
    Even,
    Odd,
}

/// <summary>A serial port with eight data bits.</summary>
public sealed record SerialLine(string Path, int Baud, SerialParity Parity, int StopBits)
{
    /// <summary>Between frames: three and a half characters of eleven bits, and at least 1.75 ms.</summary>
    internal TimeSpan Silence => TimeSpan.FromMilliseconds(Math.Max(1.75, 3.5 * 11 * 1000 / Baud));
}

/// <summary>A place to connect to. Devices at the same one share a connection, since many gateways accept only one.</summary>
public sealed record Endpoint(string Host, int Port, Protocol Protocol = Protocol.Tcp)
{
    /// <summary>Where this is given, the rest is not used.</summary>
    public SerialLine? Serial { get; private init; }

    public bool IsLoopback => Host == "localhost" || (System.Net.IPAddress.TryParse(Host, out var ip) && System.Net.IPAddress.IsLoopback(ip));

    public static Endpoint On(SerialLine line) => new("", 0) { Serial = line };

    public override string ToString() => Serial?.Path ?? $"{Host}:{Port}";

    /// <summary>One client for each place, as patient as the slowest device there needs.</summary>
    internal static Dictionary<Endpoint, IModbusClient> Clients(IEnumerable<Device> devices) =>
        devices.GroupBy(device => device.Endpoint).ToDictionary(shared => shared.Key, IModbusClient (shared) =>
        {
            var (place, timeout, pause) = (shared.Key, shared.Max(device => device.Timeout), shared.Max(device => device.Pause));
            return place is { Serial: null, Protocol: Protocol.Tcp }
                ? new ModbusTcpClient(place.Host, place.Port, timeout, pause)
                : new ModbusRtuClient(place, timeout, pause);
        });
}
