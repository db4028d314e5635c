using System.IO.Compression;
using System.Text.Json;

namespace Highball.Tests.Planning;

public sealed class PlanWarningsTests : IDisposable
{
    private const string PinnedRequests =
        "id,origin,destination,ready,due,weight,pinned\nX,A,B,8:00,8:15,2,yes\nY,B,A,8:00,8:15,3,";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_warning_reaches_the_summary_the_workbook_and_the_report()
    {
        string scenario = new Tables
        {
            Timetable = "P1,A,,7:00 / P1,B,7:10, / P2,B,,7:05 / P2,A,7:15,",
            Closures = "A,B,6:50,7:30",
        }.WriteTo(folder);
        folder.Write("scenario/requests.csv", PinnedRequests);
        Plan(scenario);
        File.AppendAllText(folder["plan/rejected.csv"], "my note\n");

        Command run = Plan(scenario, "--json");

        string[] codes = ["closed-section", "fixed-conflicts", "pin-without-path", "edited-output"];
        JsonElement summary = JsonElement.Parse(File.ReadAllText(folder["plan/summary.json"]));
        Assert.Equal(codes, CodesIn(summary).Intersect(codes));
        Assert.Equal(CodesIn(summary), CodesIn(run.Json));
        Assert.Equal(CodesIn(summary).Count(), run.Error.Split("warning: ").Length - 1);
        string[] outputs = [run.Error, File.ReadAllText(folder["plan/report.html"]), TextOf(folder["plan/plan.xlsx"])];
        Assert.All(outputs, text => Assert.All(CodesIn(summary), code => Assert.Contains(code, text)));
        Assert.Equal(0, Command.Run("check", scenario, folder["plan/plan.xlsx"]).Exit);
    }

    [Fact]
    public void A_pin_is_warned_of_only_while_it_has_no_path_to_hold()
    {
        string scenario = new Tables().WriteTo(folder);
        folder.Write("scenario/requests.csv", PinnedRequests);

        Assert.Contains("no earlier plan: X.", Plan(scenario).Error);
        Assert.Contains("does not run them: X.", Plan(scenario, "--from", folder["plan"]).Error);

        folder.Write("scenario/requests.csv", PinnedRequests + "yes");
        Assert.Contains("does not run them: X.", Plan(scenario, "--from", folder["plan"]).Error);
    }

    private static IEnumerable<string> CodesIn(JsonElement json) =>
        json.GetProperty("warnings").EnumerateArray().Select(warning => warning.GetProperty("code").GetString()!);

    private static string TextOf(string workbook)
    {
        using ZipArchive zip = ZipFile.OpenRead(workbook);
        return string.Concat(zip.Entries.Select(Read));

        static string Read(ZipArchiveEntry entry)
        {
            using StreamReader reader = new(entry.Open());
            return reader.ReadToEnd();
        }
    }

    private Command Plan(string scenario, params string[] options) =>
        Command.Run(["plan", scenario, "--out", folder["plan"], "--iterations", "10", .. options]);
}
