using System.Globalization;
using System.IO.Compression;
using ClosedXML.Excel;
using Highball.Formats;

namespace Highball.Tests.Formats;

/// <summary>Another library writes the workbooks that are read, and reads those that are written.</summary>
public sealed class WorkbookTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("copy.xlsx")]
    [InlineData("copy.zip")]
    [InlineData("copy")]
    public void The_example_gives_the_same_plan_in_every_form(string name)
    {
        Assert.Equal(0, Command.Run("new", folder[name], "--example").Exit);

        Command.Run("plan", Surroundings.Example, "--out", folder["a"], "--iterations", "5");
        Command copy = Command.Run("plan", folder[name], "--out", folder["b"], "--iterations", "5", "--json");

        Assert.Empty(copy.Json.GetProperty("warnings").EnumerateArray());
        Assert.Contains(folder["a/station_routes.csv"], Directory.GetFiles(folder["a"]));
        Assert.All(Directory.GetFiles(folder["a"], "*.csv"), file =>
            Assert.Equal(File.ReadAllText(file), File.ReadAllText(folder[$"b/{Path.GetFileName(file)}"]))
        );
    }

    [Theory]
    [InlineData("starter.xlsx")]
    [InlineData("starter")]
    public void A_starter_plans_whole_and_is_never_written_over(string name)
    {
        Command.Run("new", folder[name]);

        Command plan = Command.Run("plan", folder[name], "--out", folder["plan"], "--iterations", "20");

        Assert.StartsWith(
            "Planned 4 of 4 requests, 1 of 1 wagon group and locomotives for 4 of 4",
            plan.Output,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("warning", plan.Error, StringComparison.Ordinal);
        Assert.Contains("output-occupied", Command.Run("new", folder[name]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_guide_explains_every_column_and_setting_and_a_workbooks_headers_carry_it()
    {
        Command.Run("new", folder["s.xlsx"]);
        using XLWorkbook book = new(folder["s.xlsx"]);

        Assert.All(ScenarioFiles.Schemas, schema =>
            Assert.All(schema.Columns, column => Assert.NotNull(Guide.Find(schema.Name, column)))
        );
        Assert.All(SettingsTable.Keys, key => Assert.NotNull(Guide.Find("settings", key)));
        Assert.Contains(
            "earliest departure",
            book.Worksheet("requests").Cell("D1").GetComment().Text,
            StringComparison.Ordinal
        );
        Assert.Equal(new TimeSpan(6, 30, 0), book.Worksheet("requests").Cell("D2").GetTimeSpan());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_planners_workbook_is_read_as_it_is_shown(bool startsIn1904)
    {
        Scenario scenario = Read(book =>
        {
            book.Use1904DateSystem = startsIn1904;
            book.Worksheet("Stations").Cell("A4").SetValue(7).Style.NumberFormat.Format = "000";
            book.Worksheet("Stations").Cell("C4").Value = "A note beside the table";
            book.Worksheet("Stations").Cell("C9").Value = "and one below";
            AddSheet(
                book,
                " Time table ",
                [
                    ["Winter"],
                    [],
                    ["Train", "Station", "Arrival", "Departure"],
                    ["P", "A", null, 0.999],
                    [null, "Б", 1.0625],
                ]
            );
            book.Worksheet(" Time table ").Range("A4:A5").Merge();
            book.Worksheet(" Time table ").Range("C4:D5").Style.NumberFormat.Format = "h:mm";
            AddSheet(
                book,
                "REQUESTS",
                [
                    ["due", "ready", "ID", "origin", "destination"],
                    [TimeSpan.FromHours(60 * 24), 46_084.25 - (startsIn1904 ? 1462 : 0), 12, "A", "Б"],
                ]
            );
            book.Worksheet("REQUESTS").Cell("B2").Style.NumberFormat.Format = "dd/mm/yyyy hh:mm";
            AddSheet(
                book,
                "settings",
                [
                    ["key", "value"],
                    ["start_date", "2026-03-02"],
                    ["peak_limit_pct", 0.8],
                ]
            );
            book.Worksheet("settings").Cell("B3").Style.NumberFormat.NumberFormatId = 9;
            book.AddWorksheet("groups");
        });

        Assert.Empty(scenario.Warnings);
        Assert.Equal(["A", "Б", "007"], scenario.Network.Stations.Select(station => station.Id));
        Assert.Equal(
            (true, 1.234m, 0.8),
            (scenario.Network.Stations[0].IsDepot, scenario.Network.Sections[0].LengthKm, scenario.Settings.PeakLimit)
        );
        Assert.Equal("A 23:58:34, Б 25:30:00", scenario.FixedTrains[0].Times());
        Assert.Equal(
            ("12", "30:00:00", "1440:00:00"),
            (scenario.Requests[0].Id, $"{scenario.Requests[0].Ready}", $"{scenario.Requests[0].Due}")
        );
    }

    [Theory]
    [InlineData("uncalculated", "bad-formula")]
    [InlineData("error", "bad-formula")]
    [InlineData("1,200", "ambiguous-number")]
    [InlineData("time", "bad-number")]
    public void A_cell_that_would_be_misread_is_a_fault_at_its_sheet(string kind, string code)
    {
        InputException e = Assert.Throws<InputException>(() =>
            Read(book =>
            {
                IXLCell cell = book.Worksheet("sections").Cell("D2");
                cell.Value = kind switch
                {
                    "error" => XLError.DivisionByZero,
                    "time" => TimeSpan.FromMinutes(4),
                    _ => kind,
                };
                if (kind == "uncalculated")
                {
                    cell.FormulaA1 = "2+2";
                }
            })
        );

        InputFault fault = Assert.Single(e.Faults);
        Assert.Equal(
            (code, $"{folder["s.xlsx"]}, sheet sections", 2, "headway_min"),
            (fault.Code, fault.File, fault.Row, fault.Column)
        );
    }

    [Theory]
    [InlineData("plan/plan.xlsx", "plan")]
    [InlineData("alone.xlsx", "alone.xlsx")]
    public void A_plans_workbook_keeps_text_as_text_and_passes_the_check(string workbook, string output)
    {
        string[] ids = ["=1+1", "@SUM(A1)", "007", "'-x", "_x0041_", "a\u0001b", "1E5"];
        string scenario = new Tables
        {
            Requests = string.Join(" / ", ids.Select(id => $"{FormulaGuard.Protect(id)},A,C,23:00,40:00")),
        }.WriteTo(folder);

        Command.Run("plan", scenario, "--out", folder[output], "--iterations", "5");
        Assert.Equal(0, Command.Run("plan", scenario, "--out", folder[output], "--iterations", "5").Exit);

        using XLWorkbook book = new(folder[workbook]);
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal("=1+1", book.Worksheet("timetable").Cell("A2").GetText());
        Assert.Equal(
            ids,
            PlanFiles.Read(folder[workbook], ScenarioFiles.Read(scenario)).Trains.Select(train => train.Id)
        );
        Command check = Command.Run("check", scenario, folder[workbook]);
        Assert.Equal((0, ""), (check.Exit, check.Error));
    }

    [Fact]
    public void A_users_own_workbook_is_never_replaced_by_a_plans()
    {
        string scenario = new Tables().WriteTo(folder);
        Command.Run("new", folder["plan/plan.xlsx"]);
        byte[] mine = File.ReadAllBytes(folder["plan/plan.xlsx"]);

        Assert.Equal(0, Command.Run("plan", scenario, "--out", folder["plan"]).Exit);
        Assert.Equal(0, Command.Run("plan", scenario, "--out", folder["plan"]).Exit);
        Assert.Equal(2, Command.Run("plan", scenario, "--out", folder["plan/plan.xlsx"]).Exit);

        Assert.Equal(mine, File.ReadAllBytes(folder["plan/plan.xlsx"]));
        Assert.Equal(
            ["plan-2.xlsx", "plan.xlsx"],
            Directory.GetFiles(folder["plan"], "*.xlsx").Select(Path.GetFileName).Order(StringComparer.Ordinal)
        );
    }

    [Fact]
    public void A_zip_may_have_its_tables_in_a_folder_among_macOS_metadata_but_not_twice()
    {
        string scenario = new Tables().WriteTo(folder, "in/My scenario");
        folder.Write("in/__MACOSX/._stations.csv", "\0\u0005");
        folder.Write("in/My scenario/old/stations.csv", "id");
        ZipFile.CreateFromDirectory(folder["in"], folder["one.zip"]);
        new Tables().WriteTo(folder, "in/other");
        ZipFile.CreateFromDirectory(folder["in"], folder["two.zip"]);

        Assert.Equal(ScenarioFiles.Read(scenario).Hash, ScenarioFiles.Read(folder["one.zip"]).Hash);
        Assert.Equal("duplicate-table", FaultCodeOf("two.zip"));
    }

    [Fact]
    public void A_damaged_zip_or_workbook_is_a_fault_or_reads_the_same()
    {
        ZipFile.CreateFromDirectory(
            new Tables().WriteTo(folder),
            folder["s.zip"],
            CompressionLevel.NoCompression,
            false
        );
        Command.Run("new", folder["s.xlsx"]);
        Random random = new(1);
        foreach (string name in (string[])["s.zip", "s.xlsx"])
        {
            byte[] whole = File.ReadAllBytes(folder[name]);
            Network network = ScenarioFiles.Read(folder[name]).Network;
            int refused = 0;
            for (int i = 0; i < 300; i++)
            {
                // Every copy has one byte changed, and every tenth copy is also cut short.
                int length = i % 10 == 0 ? random.Next(1, whole.Length) : whole.Length;
                byte[] bytes = whole[..length];
                bytes[random.Next(bytes.Length)] ^= (byte)random.Next(1, 256);
                File.WriteAllBytes(folder["bad"], bytes);
                try
                {
                    Assert.Equal(
                        network.Sections.Select(s => s.LengthKm),
                        ScenarioFiles.Read(folder["bad"]).Network.Sections.Select(s => s.LengthKm)
                    );
                }
                catch (InputException)
                {
                    refused++;
                }
            }

            Assert.InRange(refused, 60, 299);
        }
    }

    [Fact]
    public void What_is_beyond_a_limit_is_refused()
    {
        foreach (string name in (string[])["rows", "line", "size"])
        {
            new Tables().WriteTo(folder, name);
        }

        folder.Write("rows/requests.csv", new string('\n', InputLimits.Rows + 1));
        folder.Write("line/requests.csv", new string(',', InputLimits.LineCharacters + 1));
        using (FileStream sparse = File.OpenWrite(folder["size/requests.csv"]))
        {
            sparse.SetLength(InputLimits.FileBytes + 1);
        }

        ZipFile.CreateFromDirectory(new Tables().WriteTo(folder), folder["bomb.zip"]);
        byte[] zip = File.ReadAllBytes(folder["bomb.zip"]);
        const int UnpackedSizeOffset = 24;
        int firstDirectoryEntry = zip.AsSpan().IndexOf("PK\u0001\u0002"u8);
        BitConverter.GetBytes(int.MaxValue).CopyTo(zip, firstDirectoryEntry + UnpackedSizeOffset);
        File.WriteAllBytes(folder["bomb.zip"], zip);

        Assert.All(["rows", "line", "size", "bomb.zip"], name => Assert.Equal("too-large", FaultCodeOf(name)));
    }

    private static void AddSheet(XLWorkbook book, string name, object?[][] rows)
    {
        IXLWorksheet sheet = book.AddWorksheet(name);
        foreach ((int row, object?[] cells) in rows.Index())
        {
            foreach ((int column, object? value) in cells.Index())
            {
                sheet.Cell(row + 1, column + 1).Value = XLCellValue.FromObject(value, CultureInfo.InvariantCulture);
            }
        }
    }

    private string FaultCodeOf(string name) =>
        Assert.Single(Assert.Throws<InputException>(() => ScenarioFiles.Read(folder[name])).Faults).Code;

    private Scenario Read(Action<XLWorkbook> change)
    {
        using XLWorkbook book = new();
        AddSheet(
            book,
            "Stations",
            [
                ["Id", "Depot"],
                ["A", true],
                ["Б", "no"],
            ]
        );
        AddSheet(
            book,
            "sections",
            [
                ["From", "To", "Length (km)", "headway_min"],
                ["A", "Б", 1.234],
            ]
        );
        change(book);
        book.SaveAs(folder["s.xlsx"]);
        return ScenarioFiles.Read(folder["s.xlsx"]);
    }
}
