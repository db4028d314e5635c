using System.Text;
using Highball.Formats;

namespace Highball.Tests.Support;

/// <summary>
/// A scenario's files as a user might write them, with " / " between rows. At first it is a line A–B–C with one fixed
/// train and one request, all under Highball's own names.
/// </summary>
internal sealed class Sheets : IDisposable
{
    public const string Timetable = "train,station,arrival,departure / P,A,,8:00 / P,B,8:10,8:10 / P,C,8:30,";

    private readonly TempFolder folder = new();

    public Sheets()
    {
        With("stations.csv", "id,name / A,Aston / B,Bridge End / C,Cole");
        With("sections.csv", "from,to,length_km / A,B,10 / B,C,20");
        With("timetable.csv", Timetable);
        With("requests.csv", "id,origin,destination,ready,due / F,A,C,9:00,12:00");
    }

    public string Path => folder["scenario"];

    /// <summary>Everything that a scenario means, as the text of its tables.</summary>
    public static string Meaning(Scenario scenario) =>
        string.Concat(ScenarioTables.Of(scenario).Select(file => Encoding.UTF8.GetString(file.ToBytes())));

    public static string[] Codes(Scenario scenario) =>
        [.. scenario.Warnings.Select(warning => warning.Code).Distinct()];

    /// <summary>The meaning of the first scenario, with some of its tables replaced.</summary>
    public static string MeaningWith(params (string Table, string Rows)[] tables)
    {
        using Sheets sheets = new();
        foreach ((string table, string rows) in tables)
        {
            sheets.With($"{table}.csv", rows);
        }

        return Meaning(sheets.Read());
    }

    /// <summary>A path beside the scenario's folder.</summary>
    public string Beside(string name) => folder[name];

    public Sheets With(string file, string rows)
    {
        folder.Write($"scenario/{file}", rows.Replace(" / ", "\n", StringComparison.Ordinal));
        return this;
    }

    public Sheets Rename(string file, string newName)
    {
        File.Move(folder[$"scenario/{file}"], folder[$"scenario/{newName}"]);
        return this;
    }

    public Scenario Read() => ScenarioFiles.Read(Path);

    public InputFault Fault() => Assert.Single(Assert.Throws<InputException>(Read).Faults);

    public void Dispose() => folder.Dispose();
}
