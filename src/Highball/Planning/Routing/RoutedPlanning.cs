using System.Diagnostics;
using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>
/// The stations' part in making one run's timetable: it has the planned trains routed, and later accounts for the
/// trains that moved or do not run.
/// </summary>
internal sealed class RoutedPlanning
{
    private readonly RoutingParameters parameters = RoutingParameters.Default;
    private readonly PathProblem problem;
    private readonly ITimetable first;
    private readonly RoutablePaths paths;
    private readonly StationFeedback feedback;
    private readonly TimeSpan elapsed;

    /// <param name="problem">The candidate trains.</param>
    /// <param name="first">The timetable that the paths and the wagons have made. It is not changed.</param>
    /// <param name="wagons">The groups' rides in it; null if that stage did not run.</param>
    /// <param name="fixedRoutes">The stations with the fixed trains in them.</param>
    /// <param name="seeksWeight">Whether trains that can be routed may be moved, so that others run.</param>
    /// <param name="whole">What is left of the whole run's budget.</param>
    public RoutedPlanning(
        PathProblem problem,
        ITimetable first,
        WagonsResult? wagons,
        BookedStations fixedRoutes,
        bool seeksWeight,
        SearchBudget whole
    )
    {
        Stopwatch clock = Stopwatch.StartNew();
        this.problem = problem;
        this.first = first;
        RetimingLimits limits = new(
            problem,
            first.Schedule,
            wagons?.Carriages ?? [],
            keepsServices: wagons is not null
        );
        paths = new RoutablePaths(problem, fixedRoutes, limits);
        Deadline deadline = whole.ForProof(parameters.RetimingShare).WithGrace(parameters.Grace);
        feedback = new StationFeedback(problem, paths, limits, deadline);
        Timetable = feedback.Run(first, seeksWeight);
        elapsed = clock.Elapsed;
    }

    /// <summary>A timetable whose trains are all routed, and stay so whatever is changed in it.</summary>
    public RoutedTimetable Timetable { get; }

    /// <inheritdoc cref="StationFeedback.Unroutable"/>
    public IReadOnlySet<string> Unroutable => feedback.Unroutable;

    /// <summary>Corrects the reasons of the trains that do not run in the final timetable.</summary>
    public Func<CandidateTrain, Rejection, Rejection> ReasonsFor(RoutedTimetable final, Deadline deadline) =>
        new StationRejections(problem, paths, final, Unroutable, deadline.WithGrace(parameters.Grace)).Revise;

    /// <summary>The moves that the locomotives made, if they made any, together with those of the stations.</summary>
    public FeedbackResult WithOwnMoves(FeedbackResult? byLocomotives, Schedule final, int worthSeconds)
    {
        long[] addedSeconds =
        [
            .. from candidate in problem.Candidates
            let before = first.Schedule[candidate.Index]
            let after = final[candidate.Index]
            where before is not null && after is not null && !TimedPath.Same(before, after)
            select (long)after.Journey - before.Journey,
        ];
        return new FeedbackResult(addedSeconds.Length, addedSeconds.Sum(), worthSeconds)
        {
            FleetBefore = byLocomotives?.FleetBefore,
            StationsBefore = new StationsOutcome(feedback.UnroutedBefore, Delay: 0),
            Elapsed = elapsed + (byLocomotives?.Elapsed ?? TimeSpan.Zero),
        };
    }
}
