using Highball.Model;
using Highball.Occupation;
using Highball.Optimization;
using Highball.Pathfinding;

namespace Highball.Paths;

/// <summary>What an earlier plan means for a later one's paths.</summary>
/// <param name="Sound">Its trains that still keep their own rules, though they may be in each other's way.</param>
/// <param name="Arrivals">When each of its freight trains arrived, sound or not.</param>
/// <param name="Rejected">The requests that it did not run.</param>
/// <param name="Pinned">The trains that may not move.</param>
/// <param name="Connected">The trains that wagons rode, which give way to no other.</param>
internal sealed record EarlierPaths(
    IReadOnlyList<Train> Sound,
    IReadOnlyDictionary<string, int> Arrivals,
    IReadOnlySet<string> Rejected,
    IReadOnlySet<string> Pinned,
    IReadOnlySet<string> Connected
);

/// <summary>
/// Makes a schedule from an earlier plan's, with the least change. Every train that still fits stays. One that doesn't,
/// and a new one, takes a free path if it has any, and otherwise moves as few others as it can.
/// </summary>
internal sealed class PathReplanning(PathProblem problem, EarlierPaths earlier, SearchBudget budget)
{
    private const int Attempts = 24;

    private readonly Schedule schedule = new(problem);
    private readonly SearchTools searches = problem.NewSearchTools();

    /// <summary>The trains that still fit. Every request must have its routes.</summary>
    public Schedule Keep()
    {
        Dictionary<string, Train> trains = earlier
            .Sound.Where(train => train.Kind == TrainKind.Freight)
            .ToDictionary(train => train.Id);
        foreach (
            CandidateTrain candidate in problem
                .Trains.Where(candidate => trains.ContainsKey(candidate.Request.Id))
                .OrderByDescending(candidate => (earlier.Pinned.Contains(candidate.Request.Id), candidate.Weight))
        )
        {
            TimedPath path = candidate.Routes!.OnlyPath
                ?? new(TimedPath.RunsOf(trains[candidate.Request.Id], problem.Model));
            if (schedule.Traffic.Fits(path))
            {
                schedule.Set(candidate.Index, path);
                candidate.PinState = earlier.Pinned.Contains(candidate.Request.Id) ? PinState.Pinned : PinState.Kept;
                if (candidate.PathAlone is null)
                {
                    (candidate.Routes, candidate.PathAlone) = (
                        searches.Routes.WithRouteOf(path, candidate.Routes, candidate.FreeRun!),
                        path
                    );
                }
            }
        }

        return schedule;
    }

    /// <summary>Places the trains that have no path: first where the earlier light engines can stay too.</summary>
    public void PlaceTheRest()
    {
        Deadline deadline = budget.Deadline.WithGrace(0.3);
        CandidateTrain[] open =
        [
            .. problem
                .Runnable()
                .Where(candidate => schedule[candidate.Index] is null)
                .OrderByDescending(candidate =>
                    (
                        !earlier.Rejected.Contains(candidate.Request.Id),
                        candidate.Weight,
                        earlier.Arrivals.ContainsKey(candidate.Request.Id)
                    )
                ),
        ];
        Train[] lights = [.. earlier.Sound.Where(train => train.Kind == TrainKind.Light)];
        foreach (CandidateTrain candidate in open.TakeWhile(_ => !deadline.HasPassed))
        {
            TimedPath? path = Nearest(candidate);
            if (path is not null && lights.Length > 0)
            {
                SetLights(present: true);
                path = schedule.Traffic.Fits(path) ? path : Nearest(candidate) ?? path;
                SetLights(present: false);
            }

            schedule.Set(candidate.Index, path);
            if (path is null && candidate.CataloguePath is null && !earlier.Rejected.Contains(candidate.Request.Id))
            {
                MakeRoom(candidate);
            }
        }

        void SetLights(bool present)
        {
            foreach ((int index, Train light) in lights.Index())
            {
                schedule.Traffic.Set(light, problem.Trains.Length + index, present);
            }
        }
    }

    private TimedPath? Nearest(CandidateTrain candidate) =>
        candidate.CataloguePath is null && earlier.Arrivals.TryGetValue(candidate.Request.Id, out int arrival)
            ? searches.Paths.QuickestArrivingNear(
                candidate.Routes!,
                schedule.Traffic,
                candidate.Window,
                arrival,
                0.5,
                0.5
            )
            : searches.Paths.Quickest(candidate.Routes!, schedule.Traffic, candidate.Window);

    private bool GivesWay(int owner) =>
        Owners.IsPlanned(owner)
        && problem.Trains[owner] is { PinState: not PinState.Pinned, Request: { Service: null } request }
        && !earlier.Connected.Contains(request.Id);

    /// <summary>
    /// Of several tries, takes the one that gains the most weight, and then moves the fewest trains the least.
    /// </summary>
    private void MakeRoom(CandidateTrain candidate)
    {
        (DisplacementPenalties penalties, Rng rng) = (
            new(problem.FixedTraffic, problem.Trains.Length),
            new(budget.Seed, candidate.Index)
        );
        Array.ForEach(problem.Trains, other => penalties.Bar(other.Index, !GivesWay(other.Index)));
        ((decimal Loss, int Moved, long Seconds) Cost, (int Demand, TimedPath? Path)[] Paths) best = (
            (candidate.Weight, 0, 0),
            []
        );
        for (int attempt = 0; attempt < Attempts && !budget.Deadline.HasPassed; attempt++)
        {
            penalties.Draw(rng, 10_000);
            if (
                searches.Paths.DrawAtRandom(
                    candidate.Routes!,
                    schedule.Traffic,
                    candidate.Window,
                    candidate.WindowSeconds + 200_000,
                    600,
                    rng,
                    penalties
                )
                is not TimedPath path
            )
            {
                break;
            }

            (int Demand, TimedPath? Path)[] before =
            [
                (candidate.Index, null),
                .. schedule
                    .Traffic.Conflicts(path)
                    .Select(conflict => conflict.Owner)
                    .Where(GivesWay)
                    .Distinct()
                    .Select(owner => (owner, schedule[owner])),
            ];
            Array.ForEach(before, old => schedule.Set(old.Demand, null));
            if (schedule.Traffic.Fits(path))
            {
                schedule.Set(candidate.Index, path);
                foreach (
                    (int other, TimedPath? old) in before
                        .Skip(1)
                        .OrderByDescending(old => problem.Trains[old.Demand].Weight)
                )
                {
                    schedule.Set(other, schedule.Traffic.Fits(old!) ? old : Nearest(problem.Trains[other]));
                }

                (int Demand, TimedPath? Path)[] moved =
                [
                    .. before.Skip(1).Where(old => schedule[old.Demand] != old.Path),
                ];
                (decimal, int, long) cost = (
                    moved.Sum(old => schedule[old.Demand] is null ? problem.Trains[old.Demand].Weight : 0),
                    moved.Length,
                    moved.Sum(old => (long)Math.Abs((schedule[old.Demand] ?? old.Path)!.Arrival - old.Path!.Arrival))
                );
                best =
                    cost.CompareTo(best.Cost) < 0
                        ? (cost, [.. before.Select(old => (old.Demand, schedule[old.Demand]))])
                        : best;
            }

            SetAll(before);
        }

        SetAll(best.Paths);
    }

    private void SetAll((int Demand, TimedPath? Path)[] paths)
    {
        Array.ForEach(paths, own => schedule.Set(own.Demand, null));
        Array.ForEach(paths, own => schedule.Set(own.Demand, own.Path));
    }
}
