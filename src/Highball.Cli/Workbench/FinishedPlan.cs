using System.Text.Json;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Workbench;

/// <summary>A plan that the workbench has made. Its report is drawn up only when it is asked for.</summary>
internal sealed class FinishedPlan
{
    private static readonly (string Name, Func<PlanResult, decimal?> Of)[] Figures =
    [
        ("Trains planned", plan => plan.Paths.Trains.Count),
        ("Requests rejected", plan => plan.Paths.Rejections.Count),
        ("Weight run", plan => plan.Paths.Weight.Value),
        ("Journey hours", plan => Math.Round(plan.Paths.JourneySeconds.Value / 3600, 2)),
        ("Wagons delivered", plan => plan.Wagons?.Delivered.Value),
        ("Wagon-hours in transit", plan => plan.Wagons?.TransitHours.Value),
        ("Trains unhauled", plan => plan.Locomotives?.UnhauledCount.Value),
        ("Locomotives", plan => plan.Locomotives?.Used.Value),
        ("Empty kilometres", plan => plan.Locomotives?.EmptyKm.Value),
        ("Calls unrouted", plan => plan.Stations?.Unrouted.Value),
        ("Seconds of station delay", plan => plan.Stations?.DelaySeconds.Value),
    ];

    private readonly Lazy<byte[]> report;

    public FinishedPlan(ScenarioVersion draft, PlanResult result, PlanResult? before, int number)
    {
        (Title, Result) = (draft.Title, result);
        Summary = PlanSummary.Of(json => PlanSummary.WriteProperties(json, result));
        State = new(
            number,
            draft.Version,
            [.. PlanText.Lines(result)],
            JsonElement.Parse(Summary.ToBytes()),
            Compare(before, result),
            result.Changes?.ToArray()
        );
        report = new Lazy<byte[]>(DrawUpReport);
    }

    public string Title { get; }

    public PlanResult Result { get; }

    public OutputFile Summary { get; }

    public PlanState State { get; }

    public byte[] Report => report.Value;

    private byte[] DrawUpReport()
    {
        Stages stages = Result.Stations is null ? Stages.Paths : Stages.Stations;
        ReportAnalyses analyses = new(Result.Scenario, stages, TimeSpan.Zero);
        return Pages.Report(new ReportData(Result, analyses, Title)).ToBytes();
    }

    private static ComparedFigure[] Compare(PlanResult? before, PlanResult after) =>
        [
            .. Figures
                .Select(figure => new ComparedFigure(
                    figure.Name,
                    before is null ? null : figure.Of(before),
                    figure.Of(after)
                ))
                .Where(figure => (figure.Before ?? figure.After) is not null),
        ];
}
