using ClosedXML.Excel;
using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class PlanFolderTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly string scenario;

    public PlanFolderTests() => scenario = new Tables { Requests = "F,A,C,8:00,9:00" }.WriteTo(folder);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("timetable.csv")]
    [InlineData("report.html")]
    [InlineData("summary.json")]
    [InlineData("plan.xlsx")]
    public void An_edited_file_is_kept_and_named(string name)
    {
        Plan("plan");
        File.AppendAllText(folder[$"plan/{name}"], "\n");
        byte[] edited = File.ReadAllBytes(folder[$"plan/{name}"]);

        Command second = Plan("plan");
        string summary = File.ReadAllText(folder["plan/summary.json"]);
        Command third = Plan("plan");

        Assert.Equal(["edited-output"], WarningCodes(second));
        Assert.Contains($"kept as edited/{name}", second.Error, StringComparison.Ordinal);
        Assert.Contains($"\"edited/{name}\"", summary, StringComparison.Ordinal);
        Assert.Equal(edited, File.ReadAllBytes(Assert.Single(Directory.GetFiles(folder["plan/edited"]))));
        Assert.Empty(WarningCodes(third));
        Assert.Empty(WarningCodes(Command.Run("check", scenario, folder["plan"], "--json")));
    }

    [Theory]
    [InlineData("plan", "plan/plan.xlsx", "plan/edited/plan.xlsx", "plan/edited-2/plan.xlsx")]
    [InlineData("p.xlsx", "p.xlsx", "p-edited.xlsx", "p-edited-2.xlsx")]
    public void Each_sheet_that_a_user_adds_is_kept(string output, string workbook, string first, string second)
    {
        Plan(output);
        AddSheet(workbook, "one");
        Plan(output);
        AddSheet(workbook, "two");

        Assert.Equal(["edited-output"], WarningCodes(Plan(output)));
        Assert.Equal("one", LastSheet(first));
        Assert.Equal("two", LastSheet(second));
        Assert.Empty(WarningCodes(Plan(output)));
    }

    [Fact]
    public void A_copy_of_a_plan_is_not_taken_for_an_edit()
    {
        Plan("plan");
        CopyFiles(folder["plan"], "copy");
        File.WriteAllBytes(folder["copy.xlsx"], File.ReadAllBytes(folder["plan/plan.xlsx"]));

        Assert.Empty(WarningCodes(Plan("copy")));
        Assert.Empty(WarningCodes(Plan("copy.xlsx")));
    }

    [Theory]
    [InlineData("format-1")]
    [InlineData("format-1-locomotives")]
    [InlineData("format-1-stations")]
    [InlineData("format-1-wagons")]
    public void A_plan_with_no_checksums_is_replaced_and_its_later_edits_are_kept(string stored)
    {
        CopyFiles(Path.Combine(Surroundings.Repository, "tests", "stored", stored, "plan"), "plan");
        File.SetLastWriteTimeUtc(folder["plan/rejected.csv"], DateTime.UtcNow.AddHours(1));

        Assert.Equal(["edited-output"], WarningCodes(Plan("plan")));
        Assert.Equal(
            ["edited", "plan.xlsx", "rejected.csv", "report.html", "summary.json", "timetable.csv"],
            Directory.GetFileSystemEntries(folder["plan"]).Select(Path.GetFileName).Order()
        );
    }

    [Theory]
    [InlineData("stations.tsv", "sections.tsv")]
    [InlineData("Stations.txt", "Sections.txt")]
    [InlineData("stations.xlsx", "sections.ods")]
    public void A_folder_with_a_scenario_in_any_format_is_refused(string stations, string sections)
    {
        folder.Write($"other/{stations}", "id");
        folder.Write($"other/{sections}", "from\tto\tlength_km");

        Assert.Contains("[output-occupied]", Plan("other").Error, StringComparison.Ordinal);
        Assert.Equal(2, Directory.GetFileSystemEntries(folder["other"]).Length);
    }

    [Fact]
    public void A_scenario_of_tsv_files_does_not_get_its_own_plan()
    {
        foreach (string table in Directory.GetFiles(scenario))
        {
            folder.Write(
                $"tsv/{Path.GetFileNameWithoutExtension(table)}.tsv",
                File.ReadAllText(table).Replace(',', '\t')
            );
        }

        Command run = Command.Run("plan", folder["tsv"], "--out", folder["tsv"]);

        Assert.Contains("[output-occupied]", run.Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFiles(folder["tsv"], "*.csv"));
    }

    [Fact]
    public void A_step_that_fails_reverses_the_steps_before_it()
    {
        folder.Write("plan/a.csv", "old");
        folder.Write("plan/b.csv", "edited");
        folder.Write("plan/c.csv", "in the way");

        using (FolderUpdate update = new(folder["plan"]))
        {
            new OutputFile("a.csv", _ => { }).SaveIn(update.Drafts);
            new OutputFile("c.csv", _ => { }).SaveIn(update.Drafts);
            update.Discard("a.csv");
            update.Rename("b.csv", "edited/b.csv");
            update.Publish("a.csv");
            update.Publish("c.csv");
            Assert.Throws<IOException>(update.Commit);
        }

        Assert.Equal(
            ["old", "edited", "in the way"],
            Directory.GetFileSystemEntries(folder["plan"]).Order().Select(File.ReadAllText)
        );
    }

    [Theory]
    [InlineData("nonsense")]
    [InlineData("taken.txt\t../notes.txt")]
    public void A_damaged_journal_is_a_fault_and_moves_nothing(string line)
    {
        Plan("plan");
        folder.Write("notes.txt", "mine");
        folder.Write("plan/.highball-update/journal", line);

        Assert.Contains("[unfinished-output]", Command.Run("check", scenario, folder["plan"]).Error);
        Assert.Equal("mine", File.ReadAllText(folder["notes.txt"]));
    }

    [Fact]
    public void A_page_is_replaced_in_silence_unless_it_was_edited()
    {
        string bridges = Path.Combine(Surroundings.Repository, "examples", "two-bridges");
        string[] args = ["capacity", bridges, "--out", folder["page.html"]];
        Command.Run(args);

        Assert.DoesNotContain("-output]", Command.Run(args).Error, StringComparison.Ordinal);
        File.AppendAllText(folder["page.html"], "mine");
        Assert.Contains("[edited-output]", Command.Run(args).Error, StringComparison.Ordinal);
        Assert.EndsWith("mine", File.ReadAllText(folder["page-edited.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_that_arrives_during_the_work_is_kept()
    {
        SingleFile file = new(folder["list.csv"], isEarlierOutput: _ => false);
        folder.Write("list.csv", "mine");

        Assert.Single(file.Replace(stream => stream.Write("new"u8)));
        Assert.Equal("mine", File.ReadAllText(folder["list-edited.csv"]));
    }

    private static IEnumerable<string?> WarningCodes(Command run) =>
        run.Json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString());

    private Command Plan(string output) =>
        Command.Run("plan", scenario, "--out", folder[output], "--iterations", "0", "--json");

    private void CopyFiles(string source, string target)
    {
        Directory.CreateDirectory(folder[target]);
        foreach (string file in Directory.GetFiles(source))
        {
            File.WriteAllBytes(Path.Combine(folder[target], Path.GetFileName(file)), File.ReadAllBytes(file));
        }
    }

    private void AddSheet(string workbook, string name)
    {
        using XLWorkbook book = new(folder[workbook]);
        book.AddWorksheet(name);
        book.Save();
    }

    private string LastSheet(string workbook)
    {
        using XLWorkbook book = new(folder[workbook]);
        return book.Worksheets.Last().Name;
    }
}
