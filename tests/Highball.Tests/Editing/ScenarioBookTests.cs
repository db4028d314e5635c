using Highball.Cli.Workbench;
using Highball.Editing;
using Highball.Formats;

namespace Highball.Tests.Editing;

/// <summary>Editing and saving tables that have their user's own names, units and habits.</summary>
public sealed class ScenarioBookTests : IDisposable
{
    private readonly Sheets sheets = new();

    public ScenarioBookTests()
    {
        sheets.With(
            "stations.csv",
            "id,Our code,Name,Loop length (ft) / 1,A,Aston, / 2,B,Bridge End,2000 / 3,C,Cole,-"
        );
        sheets.With(
            "sections.csv",
            "From,To,Length,Line speed / ,,miles,mph / Aston,B,10,50 / B,Cole,20,50 / Total,,30,"
        );
        sheets
            .Rename("timetable.csv", "Trains.csv")
            .With("Trains.csv", "Zug;Bahnhof;an;ab / P;Aston;-;8:00 / ;Cole;8:30;-");
        sheets.With(
            "mapping.csv",
            "table,column,source / stations,id,Our code / stations,ignore,id / timetable,,Trains"
        );
    }

    public void Dispose() => sheets.Dispose();

    [Theory]
    [InlineData("saved.xlsx")]
    [InlineData("saved.zip")]
    [InlineData("saved")]
    public void A_saved_book_means_the_same_and_keeps_its_mapping(string name)
    {
        Scenario saved = ScenarioFiles.Read(Open().Save(sheets.Beside(name)));

        Assert.Equal(Sheets.Meaning(sheets.Read()), Sheets.Meaning(saved));
        Assert.Contains(saved.Inputs.Tables, table => table is { Table: "mapping", Rows: 3 });
    }

    [Fact]
    public void A_loop_is_added_in_the_tables_own_units()
    {
        ScenarioBook book = Open();
        Scenario before = book.ToScenario();

        Scenario after = new NewLoop("L", before.Network.Sections[1], Km: 8.04672m, Tracks: 2, LengthM: 750)
            .AddTo(book, before)
            .ToScenario();

        Assert.Equal([16.09344m, 8.04672m, 24.14016m], after.Network.Sections.Select(section => section.LengthKm));
        Assert.Equal(750, after.Network.FindStation("L")!.LoopLengthM);
        Assert.Equal("A 08:00:00, B 08:10:00, L 08:15:00, C 08:30:00", after.FixedTrains[0].Times());
    }

    [Theory]
    [InlineData("Line speed (mph)", "25")]
    [InlineData("speed_kmh", "40.2336")]
    public void A_cell_is_changed_under_its_heading_or_under_highballs_name(string name, string text)
    {
        BookTable sections = Open()["sections"]!;
        RowCells given = new(new Dictionary<string, string> { [name] = text });

        Assert.Equal(KeyValuePair.Create("Line speed (mph)", "25"), Assert.Single(TableView.Cells(sections, given)));
        Assert.DoesNotContain(TableView.Page(sections, "", 0, 10).Columns, column => column.Name == "speed_kmh");
    }

    [Fact]
    public void A_faulty_mapping_opens_and_can_be_mended()
    {
        sheets.With("mapping.csv", "table,column,source / stations,idd,Our code / stations,ignore,id");
        ScenarioBook book = Open();
        Assert.Contains(Assert.Throws<InputException>(book.ToScenario).Faults, fault => fault.Code == "bad-mapping");

        book = book.With(book["mapping"]!.Change(0, new Dictionary<string, string> { ["column"] = "id" }));

        Assert.Equal(["A", "B", "C"], book["stations"]!.Column("id"));
        Assert.Single(book.ToScenario().FixedTrains);
    }

    [Fact]
    public void An_ignored_sheet_is_still_named_after_an_edit()
    {
        sheets.With("prices.csv", "item,euros / sand,5");
        ScenarioBook book = Open();
        EditedScenario edited = new();

        ScenarioState opened = edited.Open("s", book, book.IgnoredSheets);
        ScenarioState changed = edited.Edit(null, current => current.Book.With(BookTable.Blank(TableSchema.Closures)));

        Assert.Single(opened.Faults, fault => fault.Code == "unknown-table");
        Assert.Single(changed.Faults, fault => fault.Code == "unknown-table");
    }

    private ScenarioBook Open()
    {
        FaultLog faults = new();
        return ScenarioBook.Read(TableSource.Open(sheets.Path, TableSchema.Stations, faults), faults);
    }
}
