using DerCam.Devices.Modbus;

namespace DerCam.Tests.Devices;

public class ModbusTcpTests
{
    private static readonly TimeSpan Ample = TimeSpan.FromSeconds(30);

    [Fact]
    public async Task Many_callers_share_one_connection_and_each_gets_its_own_answer()
    {
        await using var server = new ModbusTcpServer(0, new Dictionary<byte, IRegisterMap> { [1] = new Registers() });
        using var client = new ModbusTcpClient("127.0.0.1", server.Port, Ample);

        await Task.WhenAll(Enumerable.Range(1, 40).Select(async caller =>
        {
            ushort[] values = [.. Enumerable.Repeat((ushort)caller, caller)];
            await client.WriteAsync(1, caller * 100, values, Cancel);
            Assert.Equal(values, await client.ReadAsync(1, RegisterTable.Holding, caller * 100, caller, Cancel));
        }));
    }

    [Theory]
    [InlineData(1, ExceptionCode.IllegalAddress)]
    [InlineData(9, ExceptionCode.GatewayTargetIsSilent)]
    public async Task A_refusal_comes_back_with_its_code(byte unitId, ExceptionCode code)
    {
        await using var server = new ModbusTcpServer(0, new Dictionary<byte, IRegisterMap> { [1] = new Registers() });
        using var client = new ModbusTcpClient("127.0.0.1", server.Port, Ample);

        Assert.Equal(code, (await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(unitId, RegisterTable.Holding, 5, 1, Cancel))).Code);
    }

    [Fact]
    public async Task A_reply_that_comes_byte_by_byte_behind_an_old_one_is_read_whole()
    {
        using var device = new ScriptedDevice(async (request, stream, _) =>
        {
            byte[] bytes = [.. (request with { Transaction = 999, Body = [3, 2, 0, 1] }).ToBytes(), .. (request with { Body = [3, 2, 0, 42] }).ToBytes()];
            foreach (var one in bytes)
            {
                await stream.WriteAsync(new[] { one });
                await Task.Delay(2);
            }
        });
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, Ample);

        Assert.Equal([42], await client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
    }

    [Fact]
    public async Task A_device_that_never_answers_ends_in_an_error_that_names_it()
    {
        using var device = new ScriptedDevice((_, _, _) => Task.CompletedTask);
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, TimeSpan.FromMilliseconds(100));

        var error = await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));

        Assert.Equal($"127.0.0.1:{device.Port}: no reply within 100 ms", error.Message);
    }

    [Fact]
    public async Task A_connection_that_the_far_end_has_closed_is_opened_again()
    {
        using var device = new ScriptedDevice(async (request, stream, number) =>
        {
            await stream.WriteAsync((request with { Body = [3, 2, 0, (byte)number] }).ToBytes());
            stream.Close();
        });
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, Ample);

        Assert.Equal([1], await client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
        Assert.Equal([2], await client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
    }

    [Fact]
    public async Task A_late_reply_is_not_taken_for_the_next_one()
    {
        var askedAgain = new TaskCompletionSource();
        using var device = new ScriptedDevice(async (request, stream, number) =>
        {
            await (number == 1 ? askedAgain.Task : Task.FromResult(askedAgain.TrySetResult()));
            await stream.WriteAsync((request with { Body = [3, 2, 0, (byte)number] }).ToBytes());
        });
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, TimeSpan.FromSeconds(2));

        await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));

        Assert.Equal([2], await client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
    }

    [Fact]
    public async Task A_gateway_that_answers_with_the_wrong_transaction_id_is_named_for_it()
    {
        using var device = new ScriptedDevice((request, stream, _) => stream.WriteAsync((request with { Transaction = 77 }).ToBytes()).AsTask());
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, TimeSpan.FromSeconds(2));

        var error = await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));

        Assert.EndsWith("transaction id 77 instead of 1", error.Message);
    }

    [Theory]
    [InlineData(ExceptionCode.Busy, 1)]
    [InlineData(ExceptionCode.GatewayTargetIsSilent, 2)]
    public async Task A_refusal_is_never_retried_and_a_stuck_gateway_gets_a_new_connection(ExceptionCode code, int connections)
    {
        using var device = new ScriptedDevice((request, stream, _) => stream.WriteAsync((request with { Body = [0x83, (byte)code] }).ToBytes()).AsTask());
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, Ample);

        for (var request = 0; request < 6; request++)
        {
            await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
        }

        Assert.Equal((6, connections), (device.Requests, device.Connections));
    }

    [Fact]
    public async Task A_device_that_drops_back_to_back_requests_is_read_with_a_pause()
    {
        var answeredAt = 0L;
        using var device = new ScriptedDevice(async (request, stream, _) =>
        {
            var isRested = System.Diagnostics.Stopwatch.GetElapsedTime(answeredAt).TotalMilliseconds >= 25;
            answeredAt = System.Diagnostics.Stopwatch.GetTimestamp();
            await stream.WriteAsync((request with { Body = isRested ? [3, 2, 0, 1] : [0x83, 6] }).ToBytes());
        });
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, Ample, pause: TimeSpan.FromMilliseconds(25));

        var replies = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel)));

        Assert.All(replies, reply => Assert.Equal([1], reply));
    }

    [Theory]
    [InlineData(new byte[] { 3, 4, 0, 1, 0, 2 })]
    [InlineData(new byte[] { 3, 2, 0 })]
    [InlineData(new byte[] { 4, 2, 0, 1 })]
    [InlineData(new byte[] { 3 })]
    public async Task A_reply_of_the_wrong_shape_is_never_a_value(byte[] body)
    {
        using var device = new ScriptedDevice((request, stream, _) => stream.WriteAsync((request with { Body = body }).ToBytes()).AsTask());
        using var client = new ModbusTcpClient("127.0.0.1", device.Port, Ample);

        await Assert.ThrowsAsync<ModbusException>(() => client.ReadAsync(1, RegisterTable.Holding, 0, 1, Cancel));
    }
}
