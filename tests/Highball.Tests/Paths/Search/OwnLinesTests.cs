using Highball.Formats;
using Highball.Occupation;
using Highball.Operations;
using Highball.Paths;

namespace Highball.Tests.Paths;

public class OwnLinesTests
{
    [Theory]
    [InlineData("9:00,10:00", new[] { 1, 2 })]
    [InlineData("8:20,9:00", new[] { 2, 1 })]
    public void Two_trains_that_swapped_lines_swap_back_if_both_can(string closedOnTrackOne, int[] tracks)
    {
        using TempFolder folder = new();
        folder.Write("stations.csv", "id\nA\nB\n");
        folder.Write("sections.csv", "from,to,length_km,tracks,speed_kmh,both_ways\nA,B,20,2,60,yes\n");
        folder.Write("closures.csv", $"from,to,start,end,track\nA,B,{closedOnTrackOne},1\n");
        folder.Write("requests.csv", "id,origin,destination,ready,due\nF,A,B,7:00,9:00\nG,B,A,7:00,9:00\n");
        Scenario scenario = ScenarioFiles.Read(folder.Root);
        OperatingModel model = new(scenario);
        PathProblem problem = new(model);
        Schedule schedule = new(
            problem,
            [OnOtherLine(0, leavesAt: 8 * 3600), OnOtherLine(1, leavesAt: (8 * 3600) - 600)]
        );

        new OwnLines(problem, schedule).Restore();

        Assert.Equal(tracks, schedule.Trains().Select(train => train.Visits[0].Track!.Value));

        TimedPath OnOtherLine(int number, int leavesAt)
        {
            Request request = scenario.Requests[number];
            DirectedTrack track = model.Tracks.Single(track => track.From == request.Origin && track.IsOtherLine);
            return new TimedPath(model.RulesFor(request), [new TimedRun(track.Index, leavesAt, leavesAt + (22 * 60))]);
        }
    }
}
