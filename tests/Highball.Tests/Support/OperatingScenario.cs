using Highball.Checking;
using Highball.Formats;

namespace Highball.Tests.Support;

/// <summary>
/// A scenario whose tables a test gives by name, each with its own header and with " / " between rows. By default it is
/// a single track A–B–C, ten minutes a section, with a request F from A to C and no time for starting or stopping.
/// </summary>
internal sealed class OperatingScenario
{
    public const string RunningTimesHeader = "type,from,to,pass_pass_s,start_pass_s,pass_stop_s,start_stop_s";

    private readonly Dictionary<string, string> tables = new()
    {
        ["stations"] = "id / A / B / C",
        ["sections"] = "from,to,length_km,speed_kmh / A,B,10,60 / B,C,10,60",
        ["requests"] = "id,origin,destination,ready,due / F,A,C,0:00,24:00",
        ["settings"] = "key,value / start_s,0 / stop_s,0",
    };

    public string this[string table]
    {
        get => tables[table];
        set => tables[table] = value;
    }

    /// <summary>Adds rows to the settings table, and returns the same scenario.</summary>
    public OperatingScenario Setting(string rows)
    {
        this["settings"] += $" / {rows}";
        return this;
    }

    /// <summary>Writes the tables to a folder, and returns its full path.</summary>
    public string WriteTo(TempFolder folder)
    {
        foreach ((string table, string rows) in tables)
        {
            folder.Write($"scenario/{table}.csv", Lines(rows));
        }

        return folder["scenario"];
    }

    public Scenario Read()
    {
        using TempFolder folder = new();
        return ScenarioFiles.Read(WriteTo(folder));
    }

    /// <summary>Reads a plan from the rows of its timetable, and any other tables with their headers.</summary>
    public static Plan ReadPlan(Scenario scenario, string plannedRows, params (string Table, string Rows)[] others)
    {
        using TempFolder folder = new();
        folder.Write("timetable.csv", Tables.Csv(Tables.TrainHeader, plannedRows));
        foreach ((string table, string rows) in others)
        {
            folder.Write($"{table}.csv", Lines(rows));
        }

        return PlanFiles.Read(folder.Root, scenario);
    }

    /// <summary>The rules that a plan breaks, in alphabetical order with spaces between them.</summary>
    public string RulesBrokenBy(string plannedRows, params (string Table, string Rows)[] others)
    {
        Scenario scenario = Read();
        IReadOnlyList<Violation> violations = Checker.Check(scenario, ReadPlan(scenario, plannedRows, others));
        return string.Join(' ', violations.Select(violation => violation.Rule).Distinct().Order());
    }

    private static string Lines(string rows) => rows.Replace(" / ", "\n", StringComparison.Ordinal) + "\n";
}
