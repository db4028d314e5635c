using System.ComponentModel;
using Highball.Formats;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Highball.Cli.Workbench;

/// <summary>The routes that plan the scenario, and give the plan.</summary>
internal static class PlanApi
{
    internal const string WaitHelp = "For how many seconds, up to 60, to wait for the run to end before answering.";

    public static void Map(IEndpointRouteBuilder routes, EditedScenario edited, Runner runner)
    {
        RouteGroupBuilder api = ScenarioApi.Group(routes, "Planning");
        api.MapPost("/run", (RunOrder? order, [Description(WaitHelp)] double wait = 0) =>
            {
                runner.Start(edited.Current, order ?? new RunOrder());
                return runner.StateAfter(wait);
            })
            .WithSummary("Starts to plan the scenario as it is now. One run goes on at a time.");
        api.MapGet("/run", ([Description(WaitHelp)] double wait = 0) => runner.StateAfter(wait))
            .WithSummary("How the run is going, and the latest plan.");
        api.MapDelete("/run", ([Description(WaitHelp)] double wait = 0) =>
            {
                runner.Stop();
                return runner.StateAfter(wait);
            })
            .WithSummary("Ends the search, and keeps its best plan.");
        api.MapGet("/plan.xlsx", () => Workbook(runner.Latest))
            .Produces<Stream>(contentType: "application/octet-stream")
            .WithSummary("The latest plan as a workbook.");
        api.MapGet("/plan.zip", () => Zip(runner.Latest))
            .Produces<Stream>(contentType: "application/octet-stream")
            .WithSummary("The latest plan's tables, summary and report.");
        api.MapGet("/report.html", () => Results.Bytes(runner.Latest.Report, "text/html; charset=utf-8"))
            .Produces<string>(contentType: "text/html")
            .WithSummary("The latest plan's report.");
    }

    private static IResult Workbook(FinishedPlan plan) =>
        ScenarioApi.Download(PlanFiles.AsWorkbook($"{plan.Title}-plan.xlsx", plan.Result));

    private static IResult Zip(FinishedPlan plan) =>
        ScenarioApi.Download(
            OutputBundle.Pack(
                $"{plan.Title}-plan.zip",
                [
                    .. PlanFiles.Of(plan.Result),
                    plan.Summary,
                    new OutputFile(PlanFolder.ReportName, stream => stream.Write(plan.Report)),
                ]
            )
        );
}
