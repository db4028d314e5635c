using System.Text.Json;

namespace Highball.Tests.Cli;

public sealed class CapacityCommandTests : IDisposable
{
    private static readonly string Four = Path.Combine(Surroundings.Repository, "examples", "four-stations");
    private static readonly string Bridges = Path.Combine(Surroundings.Repository, "examples", "two-bridges");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("--via C", 3, "A–C")]
    [InlineData("", 8, "bridge-AB A–C")]
    [InlineData("--close B-D", 8, "bridge-AB A–C")]
    [InlineData("--close bridge-AB", 3, "bridge-AB A–C")]
    [InlineData("--reduce D=6.5", 6.5, "D")]
    [InlineData("--via B,C,B", 3, "bridge-BC")]
    public void The_papers_four_stations_carry_what_they_should(string options, double capacity, string bottlenecks)
    {
        JsonElement json = Ask(Four, $"--from A --to D {options}");

        Assert.Equal((capacity, bottlenecks), (json.GetProperty("capacity").GetDouble(), Elements(json)));
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(6, 0.75)]
    [InlineData(7, 0.375)]
    [InlineData(8, 0.125)]
    [InlineData(9, 0)]
    [InlineData(10, 0)]
    public void The_papers_two_bridges_have_the_corrected_probabilities(int wanted, double probability) =>
        Assert.All(new[] { ("--via B", "product"), ("", "reduction") }, way =>
        {
            JsonElement json = Ask(Bridges, $"--from A --to C --at-least {wanted} {way.Item1}");
            Assert.Equal(
                (probability, way.Item2),
                (json.GetProperty("probability").GetDouble(), json.GetProperty("method").GetString())
            );
        });

    [Fact]
    public void Upgrades_that_need_each_other_are_chosen_together_and_repairs_are_ordered()
    {
        JsonElement upgrades = Ask(Four, "--from A --to D --budget 7").GetProperty("upgrades");
        JsonElement repairs = Ask(
                Four,
                "--from A --to D --outages",
                folder.Write("flood.csv", "element,days\nbridge-AB,10\nA|C,2")
            )
            .GetProperty("repairs");

        Assert.Equal(
            (12, "optimal"),
            (upgrades.GetProperty("value").GetInt32(), upgrades.GetProperty("status").GetString())
        );
        Assert.Equal(
            ("A–C", (8 * 2) + (5 * 10)),
            (
                repairs.GetProperty("order")[0].GetProperty("element").GetString(),
                repairs.GetProperty("value").GetInt32()
            )
        );
    }

    [Theory]
    [InlineData(1, "", 36)]
    [InlineData(2, "", 216)]
    [InlineData(4, "", 432)]
    [InlineData(2, "S,A,,1:00 / S,B,1:20, / F,A,,2:00 / F,B,2:04,", 108)]
    public void A_capacity_is_derived_by_the_documented_formula(int tracks, string trains, double pairs)
    {
        JsonElement json = Ask(
            new Tables { Sections = $"A,B,10,{tracks},60", Timetable = trains }.WriteTo(folder),
            "--from A --to B"
        );

        Assert.Equal(
            (pairs, true),
            (
                json.GetProperty("capacity").GetDouble(),
                json.GetProperty("bottlenecks")[0].GetProperty("derived").GetBoolean()
            )
        );
    }

    [Theory]
    [InlineData(1, "U,A,,1:00 / U,B,1:10, / D,B,,1:30 / D,A,1:40,", 24, 24)]
    [InlineData(2, "U,A,,1:00 / U,B,1:10, / D,B,,1:30 / D,A,1:40,", 4, 4)]
    [InlineData(2, "S,A,,1:00 / S,B,1:20, / F,A,,1:40 / F,B,1:45,", 19 + 4, 19 + 4)]
    [InlineData(
        2,
        "S,A,,1:00 / S,B,1:10, / T,A,,1:59 / T,B,2:09, / U,A,,9:00 / U,B,9:10, / V,A,,25:00 / V,B,25:10,",
        8,
        12
    )]
    [InlineData(4, "S,A,,1:00 / S,B,1:10, / T,A,,1:00 / T,B,1:10,", 4, 4)]
    public void Occupancy_is_that_of_the_trains_pushed_together(
        int tracks,
        string trains,
        int peakMinutes,
        int dayMinutes
    )
    {
        JsonElement section = Ask(
                new Tables { Sections = $"A,B,10,{tracks},60", Timetable = trains }.WriteTo(folder),
                ""
            )
            .GetProperty("sections")[0];

        Assert.Equal(peakMinutes / 60.0, section.GetProperty("peak").GetDouble(), 1e-4);
        Assert.Equal(dayMinutes / 1440.0, section.GetProperty("day").GetDouble(), 1e-4);
    }

    [Fact]
    public void A_plans_trains_count_and_the_limits_are_settings()
    {
        string scenario = new Tables
        {
            Timetable = "U,A,,1:00 / U,B,1:10,",
            Requests = "R,B,A,1:20,1:40",
            Settings = "peak_limit_pct,30",
        }.WriteTo(folder);
        Command.Run("plan", scenario, "--out", folder["plan"], "--iterations", "10");

        Assert.Equal("", Elements(Ask(scenario, "")));
        Assert.Equal("A–B", Elements(Ask(scenario, "--plan", folder["plan"])));
    }

    [Fact]
    public void Further_trains_fill_a_double_track_at_its_headway_and_avoid_what_is_closed()
    {
        string scenario = new Tables
        {
            Sections = "A,B,10,2,60,60 / B,C,10,2,60,60",
            Timetable = "U,A,,0:30 / U,B,0:40,",
        }.WriteTo(folder);

        JsonElement extra = Ask(scenario, "--from A --to C --fit").GetProperty("extra");

        Assert.Equal((23, 24), (extra.GetProperty("outward").GetInt32(), extra.GetProperty("back").GetInt32()));
        Assert.InRange(extra.GetProperty("bound").GetInt32(), 47, 50);
        Assert.Equal(14.4 - 0.5, extra.GetProperty("spare_pairs").GetDouble());
        Assert.Equal(
            0,
            Ask(scenario, "--from A --to C --fit --close B").GetProperty("extra").GetProperty("value").GetInt32()
        );
    }

    [Theory]
    [InlineData("stations", "id,capacity\nA,5:0.5|6:0.4\nB\nC", "bad-distribution", "add up to 0.9")]
    [InlineData("stations", "id,capacity\nA,5:1.5|6:-0.5\nB\nC", "bad-distribution", "from 0 to 1")]
    [InlineData("stations", "id,capacity\nA,5|6\nB\nC", "bad-distribution", "with a probability")]
    [InlineData("stations", "id,capacity\nA,-5:0.5|6:0.5\nB\nC", "out-of-range", "range")]
    [InlineData("sections", "from,to,length_km,capacity\nA,B,1,-1", "out-of-range", "range")]
    [InlineData("structures", "id,from,to,capacity\nX,A,C,5", "no-section", "No section")]
    [InlineData("upgrades", "id,element,capacity,cost\nX,A-C,5,1", "unknown-element", "No station")]
    [InlineData("upgrades", "id,element,capacity,cost\nX,A-B,5,", "missing-value", "empty")]
    [InlineData("demands", "origin,destination,pairs\nA,A,5", "goes-nowhere", "origin")]
    public void A_faulty_capacity_is_an_error_here_and_stops_no_plan(
        string table,
        string text,
        string code,
        string cause
    )
    {
        string scenario = new Tables().WriteTo(folder);
        folder.Write($"scenario/{table}.csv", text);

        JsonElement error = Ask(scenario, "").GetProperty("errors")[0];
        Command plan = Command.Run("plan", scenario, "--out", folder["plan"]);

        Assert.Equal((code, 2), (error.GetProperty("code").GetString(), error.GetProperty("row").GetInt32()));
        Assert.Contains(cause, error.GetProperty("message").GetString());
        Assert.Equal((0, true), (plan.Exit, plan.Error.Contains(code, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("--from A", "usage")]
    [InlineData("--from A --to A", "usage")]
    [InlineData("--close A-B", "usage")]
    [InlineData("--from A --to Z", "unknown-station")]
    [InlineData("--from A --to D --close A-D", "unknown-element")]
    [InlineData("--from A --to D --reduce A-B=-1", "usage")]
    public void A_faulty_question_is_refused(string options, string code) =>
        Assert.Equal(code, Ask(Four, options).GetProperty("errors")[0].GetProperty("code").GetString());

    [Fact]
    public void Probabilities_may_be_fractions_percentages_or_rounded_thirds()
    {
        string scenario = new Tables().WriteTo(folder);
        folder.Write("scenario/stations.csv", "id;capacity\nA;1:1/2|2,5:50%\nB;1:0,333|3:0,333|4:0,333\nC;");

        Assert.Equal(
            1 / 3.0,
            Ask(scenario, "--from A --to C --at-least 2.5").GetProperty("probability").GetDouble(),
            1e-9
        );
    }

    private static JsonElement Ask(string scenario, string options, params string[] more) =>
        Command
            .Run([
                "capacity",
                scenario,
                .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                .. more,
                "--json",
            ])
            .Json;

    private static string Elements(JsonElement json) =>
        string.Join(
            ' ',
            json.GetProperty("bottlenecks").EnumerateArray().Select(element => element.GetProperty("element"))
        );
}
