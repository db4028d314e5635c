using System.Text.Json;

namespace Highball.Tests.Cli;

public sealed class WagonsCommandTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "", 2, "the groups that change trains: Far and Back.")]
    [InlineData("yes", "", 1, "marks as thin: Near.")]
    [InlineData("", "no", 1, "the groups that change trains: Far.")]
    public void A_comparison_says_which_flows_are_thin_and_why_unsynchronised_changes_are_long(
        string near,
        string back,
        int thinFlows,
        string named
    )
    {
        string scenario = new Tables
        {
            Sections = "A,B,60,2,60 / B,C,60,2,60",
            Requests = "AB,A,B,0:00,24:00 / BC,B,C,0:00,24:00 / CB,C,B,0:00,24:00 / BA,B,A,0:00,24:00",
        }.WriteTo(folder);
        string groups = $"Far,10,A,C,AB|BC, / Near,30,A,B,AB,{near} / Back,10,C,A,CB|BA,{back}";
        folder.Write("scenario/groups.csv", Tables.Csv("id,wagons,origin,destination,trains,thin", groups));

        JsonElement json = Command.Run("wagons", "compare", scenario, "--iterations", "20", "--json").Json;
        string text = Command.Run("wagons", "compare", scenario, "--iterations", "20").Output;

        Assert.Equal(thinFlows, json.GetProperty("thin_flows").GetInt32());
        Assert.Contains(named, text);
        Assert.Contains("23 h on average, because every train leaves as soon as it is ready, so that 2 of 2", text);
    }
}
