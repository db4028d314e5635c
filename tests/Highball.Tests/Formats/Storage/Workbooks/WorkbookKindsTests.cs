using Highball.Editing;
using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>
/// The samples hold one scenario. LibreOffice 7.4 saved it as ods, xls and xlsx, and SheetJS 0.18 as xlsb, which
/// LibreOffice can't write.
/// </summary>
public sealed class WorkbookKindsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Samples { get; } =
    ["libreoffice.ods", "libreoffice.xls", "libreoffice.xlsx", "sheetjs.xlsb"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Samples))]
    public void Every_kind_of_workbook_gives_the_same_scenario_and_keeps_it_when_saved(string name)
    {
        FaultLog faults = new();
        ScenarioBook book = ScenarioBook.Read(TableSource.Open(PathOf(name), TableSchema.Stations, faults), faults);

        Assert.All([PathOf(name), book.Save(folder["saved.xlsx"])], path =>
        {
            Scenario scenario = ScenarioFiles.Read(path);
            Assert.Equal(["Łódź", "Київ", "007"], scenario.Network.Stations.Select(station => station.Id));
            Assert.Equal([true, false, false], scenario.Network.Stations.Select(station => station.IsDepot));
            Assert.Equal(1050, scenario.Network.Stations[0].LoopLengthM);
            Assert.Equal((1.234m, 60m), (scenario.Network.Sections[0].LengthKm, scenario.Network.Sections[0].SpeedKmh));
            Assert.Equal(
                ["23:55:00", "24:06:10", "25:30:00"],
                Assert.Single(scenario.FixedTrains).Visits.Select(visit => visit.Departure.ToString())
            );
            Assert.Equal(["30:00:00", "31:05:00"], scenario.Requests.Select(request => request.Ready.ToString()));
            Assert.Equal("1440:00:00", scenario.Requests[0].Due.ToString());
            Assert.Equal(0.8, scenario.Settings.PeakLimit);
        });
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void A_hidden_date_and_a_failed_formula_are_reported_at_their_cells(string name)
    {
        InputFault warning = Assert.Single(ScenarioFiles.Read(PathOf(name)).Warnings, w => w.Code == "hidden-date");
        FaultLog faults = new();
        TableSource.ReadOne(PathOf(name), TableSchema.Outages, faults);

        Assert.Equal(($"{PathOf(name)}, sheet requests", 3, "ready"), (warning.File, warning.Row, warning.Column));
        InputFault error = Assert.Single(faults.ToException().Faults);
        Assert.Equal(("bad-formula", 2), (error.Code, error.Row));
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Damage_to_a_workbook_is_never_an_internal_error(string name)
    {
        byte[] whole = File.ReadAllBytes(PathOf(name));
        Random random = new(1);
        int refused = 0;
        for (int i = 0; i < 100; i++)
        {
            byte[] bytes = whole[..(i % 10 == 0 ? random.Next(1, whole.Length) : whole.Length)];
            bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(folder[name], bytes);
            try
            {
                ScenarioFiles.Read(folder[name]);
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 10, 99);
    }

    [Fact]
    public void A_kind_of_workbook_that_is_only_read_is_refused_as_an_output()
    {
        Command[] commands =
        [
            Command.Run("new", folder["new.ods"]),
            Command.Run("plan", PathOf("libreoffice.xls"), "--out", folder["plan.xls"]),
        ];

        Assert.All(commands, command =>
            Assert.Contains("End the name in .xlsx", command.Error, StringComparison.Ordinal)
        );
        Assert.Empty(Directory.GetFileSystemEntries(folder.Root));
    }

    private static string PathOf(string name) =>
        Path.Combine(Surroundings.Repository, "tests/Highball.Tests/Formats/Storage/Workbooks/Samples", name);
}
