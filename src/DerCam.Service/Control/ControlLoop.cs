using DerCam.Devices.Polling;
using DerCam.Dispatch.Control;
using DerCam.Service.Status;
using DerCam.Service.Storage;
using Microsoft.Extensions.Hosting;
using Serilog;
using Serilog.Events;

namespace DerCam.Service.Control;

/// <summary>Each cycle freezes the readings, takes one step of the controller, stores what must last, and then writes.</summary>
internal sealed class ControlLoop(ServiceSetup setup, Historian historian, BackgroundPlanner planner, StatusBoard board, ILogger log)
    : BackgroundService
{
    /// <summary>A device that takes longer is not waited for; its answer counts in a later cycle.</summary>
    private static readonly TimeSpan LongestPoll = TimeSpan.FromMilliseconds(700);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var site = setup.File.Site;
        var controller = new Controller(site, setup.Control);
        var state = controller.Begin(historian.Recall(setup.Now), setup.Now);
        var recorder = new Recorder(historian, site.Plant, log);
        log.Information(
            setup.Control.Mode == ControlMode.Control ? "In control of {Site}" : "Monitoring {Site}; nothing is written until control.mode is 'control'",
            site.Name);

        await using var devices = new PlantDevices(
            setup.Devices, site.Plant, setup.Clock, happened => Write(happened.IsAbnormal, $"{happened.Device} {happened.Message}"));
        using var timer = new PeriodicTimer(setup.Tick, setup.Clock);
        try
        {
            do
            {
                var readings = await devices.PollAsync(LongestPoll, stoppingToken);
                var now = setup.Now;
                var step = controller.Step(state, readings, now, planner.TakeOutcome());
                state = step.State;

                recorder.Record(state, step.Finished);
                devices.Command(step.Commands);
                if (step.Request is { } request)
                {
                    planner.Ask(request);
                }

                foreach (var happened in step.Events)
                {
                    Write(happened.IsAbnormal, happened.Message);
                }

                board.Post(new(now, state, readings, recorder.Failure));
            }
            while (await timer.WaitForNextTickAsync(stoppingToken));
        }
        finally
        {
            recorder.Flush(state);
        }
    }

    private void Write(bool isAbnormal, string message) => log.Write(isAbnormal ? LogEventLevel.Warning : LogEventLevel.Information, "{Event}", message);
}
