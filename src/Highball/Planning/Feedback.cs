using System.Diagnostics;
using Highball.Locomotives;
using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Paths;

namespace Highball.Planning;

/// <summary>
/// Lets the locomotives and the stations change the timetable. A change stays only if a short run of the real stage
/// bears it out, and no train, connection or service is ever given up for one.
/// </summary>
internal sealed class Feedback(PathProblem paths, LaterStages later, ITimetable start, int worth)
{
    private const int Attempts = 3;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly TimedPath?[] original = start.Schedule.Snapshot();
    private readonly AlternativePaths alternatives = new(paths);
    private double rostering;
    private (int, int)? fleetBefore;
    private (int, long)? stationsBefore;

    public ITimetable Timetable { get; private set; } = start;

    /// <summary>The latest short run's rosters. The timetable may have changed a little since.</summary>
    public LocomotivesResult? Rosters { get; private set; }

    /// <summary>Whether it has not.</summary>
    public bool AreRostersCurrent { get; private set; }

    private CandidateTrain[] Movable =>
        field ??= Array.FindAll(paths.Candidates, candidate =>
            candidate is { CataloguePath: null, PinState: PinState.Free, Routes: not null }
            && original[candidate.Index] is not null
        );

    public FeedbackResult Run(bool forFleet, bool forStations, SearchBudget budget)
    {
        if (forFleet && Movable.Length > 0)
        {
            SaveLocomotives(Movable, budget with { Deadline = budget.ForProof(forStations ? 0.8 : 1) });
        }

        if (
            forStations
            && Movable.Length > 0
            && ClearStations(budget with { Deadline = budget.ForProof(forFleet ? 0.6 : 1) })
            && forFleet
        )
        {
            // The stations' moves may have cost a locomotive. Trains that pass no layout can win it back.
            HashSet<Station> sites = [.. paths.Scenario.Sites.Select(site => site.Station)];
            SaveLocomotives(
                Array.FindAll(Movable, candidate =>
                    !Timetable.Schedule[candidate.Index]!.Stations(paths.Model).Exists(sites.Contains)
                ),
                budget
            );
        }

        CandidateTrain[] moved = Array.FindAll(Movable, candidate =>
            !TimedPath.Same(original[candidate.Index], Timetable.Schedule[candidate.Index])
        );
        if (moved.Length > 0)
        {
            FillRoom(budget.Deadline.WithGrace(0.3));
        }

        return new(
            moved.Length,
            moved.Sum(candidate =>
                (long)Timetable.Schedule[candidate.Index]!.Journey - original[candidate.Index]!.Journey
            ),
            worth
        )
        {
            FleetBefore = fleetBefore,
            StationsBefore = stationsBefore,
            Elapsed = clock.Elapsed,
        };
    }

    public static (int Unhauled, int Used) Score(LocomotivesResult result) =>
        (result.Unhauled.Count, result.Rosters.Count);

    private void SaveLocomotives(CandidateTrain[] movable, SearchBudget budget)
    {
        if (movable.Length == 0 || budget.Leaving(2 * rostering).Deadline.HasPassed)
        {
            return;
        }

        TimeSpan began = clock.Elapsed;
        (Rosters, AreRostersCurrent) = (
            later.RosterQuickly(Timetable, Rosters, budget with { Deadline = budget.ForProof(0.35) }),
            true
        );
        fleetBefore ??= Score(Rosters);
        rostering = 1.2 * (clock.Elapsed - began).TotalSeconds;
        Weigh(StandForChanges(movable));
        FleetRetiming retiming = new(paths, new(original, worth));
        for (int attempt = 0; attempt < Attempts && !budget.Leaving(rostering).Deadline.HasPassed; attempt++)
        {
            SearchBudget own = budget.Leaving(Math.Min(1.5 * rostering, budget.Deadline.SecondsLeft / 2)) with
            {
                Seed = unchecked(budget.Seed + attempt),
            };
            ITimetable? trial = retiming.Improve(Timetable, Rosters.Rosters, movable, own);
            if (trial is null)
            {
                break;
            }

            Weigh(trial);
        }

        void Weigh(ITimetable? trial)
        {
            if (trial is null)
            {
                return;
            }

            LocomotivesResult result = later.RosterQuickly(
                trial,
                Rosters,
                budget with
                {
                    Deadline = budget.IsRepeatable
                        ? budget.Deadline
                        : budget.Deadline.WithGrace(0.2).Within(Math.Max(2.5 * rostering, 0.3)),
                }
            );
            ((int unhauled, int used), (int wasUnhauled, int wasUsed)) = (Score(result), Score(Rosters));
            long added = trial.Schedule.Score.Journey - Timetable.Schedule.Score.Journey;
            if (
                unhauled < wasUnhauled
                || (unhauled == wasUnhauled && used < wasUsed && added <= (long)worth * (wasUsed - used))
            )
            {
                (Timetable, Rosters) = (trial, result);
            }
        }
    }

    /// <summary>
    /// A train that no one locomotive may haul all the way is made to stand where locomotives can change.
    /// </summary>
    private ITimetable? StandForChanges(CandidateTrain[] movable)
    {
        HashSet<string> stuck =
        [
            .. Rosters!
                .Unhauled.Where(train => train.Reason is UnhauledReason.Haul or UnhauledReason.Maintenance)
                .Select(train => train.Train),
        ];
        ITimetable? trial = null;
        foreach (CandidateTrain candidate in movable.Where(candidate => stuck.Contains(candidate.Request.Id)))
        {
            if (alternatives.WithLocomotiveChangeStands(candidate, (trial ?? Timetable).Schedule) is TimedPath path)
            {
                (trial ??= Timetable.Copy()).TrySet(candidate, path, isNeeded: true);
            }
        }

        return trial;
    }

    private bool ClearStations(SearchBudget budget)
    {
        if (budget.Deadline.HasPassed)
        {
            return false;
        }

        StationsResult first = later.RouteQuickly(Timetable, budget with { Deadline = budget.ForProof(0.25) });
        stationsBefore = StationRetiming.Score(first);
        if (
            new StationRetiming(paths, later.RouteQuickly).Improve(Timetable, first, Movable, budget)
            is not ITimetable better
        )
        {
            return false;
        }

        (Timetable, AreRostersCurrent) = (better, false);
        return true;
    }

    /// <summary>The trains that moved may have left a path for one that had none, and weight comes first.</summary>
    private void FillRoom(Deadline deadline)
    {
        foreach (
            CandidateTrain candidate in paths
                .Runnable()
                .Where(candidate => original[candidate.Index] is null)
                .OrderByDescending(candidate => candidate.Weight)
                .TakeWhile(_ => !deadline.HasPassed)
        )
        {
            AreRostersCurrent &= !(
                alternatives.ForRejected(candidate, Timetable.Schedule) is TimedPath path
                && Timetable.TrySet(candidate, path)
            );
        }
    }
}
