using System.CommandLine;
using DerCam.Core.Billing;
using DerCam.Core.Equipment;
using DerCam.Core.Loads;
using DerCam.Core.Tariffs;
using DerCam.Core.Time;
using DerCam.Files.Reports;
using DerCam.Files.Tariffs;
using DerCam.Files.Text;
using static DerCam.Cli.Output;

namespace DerCam.Cli.Commands;

internal sealed class BillCommand : Command
{
    private readonly Option<string> tariff = Inputs.Path("--tariff", "T", "An electricity tariff: a built-in name or a file", required: true);
    private readonly Option<string> loads = Inputs.Loads(required: true);
    private readonly Option<DateTimeZone> zone = Inputs.Parsed("--time-zone", "ZONE", "The site's time zone", Values.Zone, Values.ZoneRemedy);
    private readonly Option<int?> billingDay = Inputs.Integer("--billing-day", "DAY", "The day on which a bill begins [default: 1]", 1, 31);
    private readonly Option<LocalDate?> from = Inputs.From();
    private readonly Option<LocalDate?> to = Inputs.To();
    private readonly Option<bool> json = Inputs.Json();

    public BillCommand()
        : base("bill", """
            Work out the electricity bill for a load, month by month.

            Example:
              dercam bill --tariff sce-tou8-b-2012 --loads meter.csv --time-zone America/Los_Angeles
            """)
    {
        zone.Required = true;
        this.AddAll(tariff, loads, zone, billingDay, from, to, json);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var electricity = TariffFile.Electricity(args.GetRequiredValue(tariff), "", (tariff.Name, null));
        var account = new Account(electricity, GasTariff.None, args.GetRequiredValue(zone), args.GetValue(billingDay) ?? 1);
        var table = Inputs.ReadLoads(args.GetRequiredValue(loads));
        var (start, end) = Inputs.Span(table, account.Zone, args.GetValue(from), args.GetValue(to));
        var bills = Bill.WithoutPlant(account, Boiler.Typical, table.Records(start, end));
        if (bills.Sum(bill => bill.MissingIntervals) is > 0 and var missing)
        {
            Console.Error.WriteLine($"{missing} quarter hours of these months have no load. They add no energy and no peak; other charges are in full.");
        }

        if (args.GetValue(json))
        {
            Console.Write(Json.Pretty(BillReport.Of(electricity.Name, bills)));
            return;
        }

        static string[] Row(string name, IReadOnlyList<Bill> some) =>
        [
            name, $"{some.Sum(bill => bill.Ledger.ImportKwh):N0}", $"{some.SelectMany(bill => bill.DemandLines).Max(line => (double?)line.PeakKw):N1}",
            Money(some.Sum(bill => bill.Energy)), Money(some.Sum(bill => bill.Demand)), Money(some.Sum(bill => bill.Fixed)),
            Money(some.Sum(bill => bill.Electricity)),
        ];

        Table(
            ["From", "kWh", "Peak kW", "Energy $", "Demand $", "Fixed $", "Total $"],
            bills.Select(bill => Row(Timestamps.Format(bill.Period.FirstDay), [bill])),
            Row("Total", bills));
    }
}
