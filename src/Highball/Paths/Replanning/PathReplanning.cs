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
)
{
    /// <summary>
    /// Whether the earlier plan was made from the very same tables, so that no weight has been raised.
    /// </summary>
    public bool HasSameTables { get; init; }
}

/// <summary>
/// Makes a schedule from an earlier plan's, with the least change. Every train that still fits stays. A train that no
/// longer fits, and a new one, takes a free path if it has any, and otherwise moves as few others as it can.
/// </summary>
internal sealed class PathReplanning(PathProblem problem, EarlierPaths earlier, SearchBudget budget)
{
    /// <summary>So many paths through planned trains are tried for a train that has no free path.</summary>
    private const int DisplacingAttempts = 24;

    /// <summary>The typical penalty in seconds is high, so that a path displaces as few trains as it can.</summary>
    private const int TypicalPenalty = 10_000;
    private const int MostTotalPenalty = 200_000;
    private const int NoiseSeconds = 600;

    private readonly PathParameters parameters = PathParameters.Default;
    private readonly Schedule schedule = new(problem);
    private readonly SearchTools tools = problem.NewSearchTools();

    /// <summary>Keeps pinned trains first, and then the weightiest. Every request must have its routes.</summary>
    public Schedule KeepTrainsThatFit()
    {
        Dictionary<string, Train> trains = earlier
            .Sound.Where(train => train.Kind == TrainKind.Freight)
            .ToDictionary(train => train.Id);
        IEnumerable<CandidateTrain> inOrder = problem
            .Candidates.Where(candidate => trains.ContainsKey(candidate.Request.Id))
            .OrderByDescending(candidate => earlier.Pinned.Contains(candidate.Request.Id))
            .ThenByDescending(candidate => candidate.Weight);
        foreach (CandidateTrain candidate in inOrder)
        {
            TimedPath path = candidate.Routes!.OnlyPath ?? TimedPath.Of(trains[candidate.Request.Id], problem.Model);
            if (!schedule.Traffic.Fits(path))
            {
                continue;
            }

            schedule.Set(candidate.Index, path);
            candidate.PinState = earlier.Pinned.Contains(candidate.Request.Id) ? PinState.Pinned : PinState.Kept;
            if (candidate.PathAlone is null)
            {
                candidate.Routes = tools.Routes.WithRouteOf(path, candidate.Routes);
                candidate.PathAlone = path;
            }
        }

        return schedule;
    }

    /// <summary>Places the trains that have no path. Those that were rejected before come last.</summary>
    public void PlaceRemainingTrains()
    {
        Deadline deadline = budget.Deadline.WithGrace(parameters.FirstPlanGrace);
        Train[] lightEngines = [.. earlier.Sound.Where(train => train.Kind == TrainKind.Light)];
        IEnumerable<CandidateTrain> inOrder = problem
            .RunnableWithoutPath(schedule)
            .OrderBy(candidate => earlier.Rejected.Contains(candidate.Request.Id))
            .ThenByDescending(candidate => candidate.Weight)
            .ThenByDescending(candidate => earlier.Arrivals.ContainsKey(candidate.Request.Id));
        foreach (CandidateTrain candidate in inOrder.TakeWhile(_ => !deadline.HasPassed))
        {
            TimedPath? path = FreePathSparing(lightEngines, candidate);
            schedule.Set(candidate.Index, path);
            if (path is null && MayDisplaceAny(candidate))
            {
                PlaceByDisplacing(candidate);
            }
        }
    }

    /// <summary>A free path that lets the earlier light engines stay too, if there is one, and else any.</summary>
    private TimedPath? FreePathSparing(Train[] lightEngines, CandidateTrain candidate)
    {
        TimedPath? path = FreePath(candidate);
        if (path is null || lightEngines.Length == 0)
        {
            return path;
        }

        SetLightEngines(lightEngines, present: true);
        TimedPath? sparing = schedule.Traffic.Fits(path) ? path : FreePath(candidate);
        SetLightEngines(lightEngines, present: false);
        return sparing ?? path;
    }

    private void SetLightEngines(Train[] lightEngines, bool present)
    {
        foreach ((int position, Train engine) in lightEngines.Index())
        {
            schedule.Traffic.Set(engine, problem.Candidates.Length + position, present);
        }
    }

    /// <summary>A quick path, which arrives near the train's earlier time if it had one.</summary>
    private TimedPath? FreePath(CandidateTrain candidate)
    {
        if (candidate.IsRequest && earlier.Arrivals.TryGetValue(candidate.Request.Id, out int arrival))
        {
            double cost = parameters.ArrivalShiftCost;
            return tools.Paths.QuickestArrivingNear(
                candidate.Routes!,
                schedule.Traffic,
                candidate.Window,
                arrival,
                cost,
                cost
            );
        }

        return tools.Paths.Quickest(candidate.Routes!, schedule.Traffic, candidate.Window);
    }

    /// <summary>
    /// A train that the earlier plan left out displaces only lighter trains, and none if the tables are the same. So it
    /// runs once its weight has been raised, but it does not stir up a plan that has been accepted without it.
    /// </summary>
    private bool GivesWay(int owner, CandidateTrain wanted) =>
        Owners.IsPlanned(owner)
        && problem.Candidates[owner] is { PinState: not PinState.Pinned, Request: { Service: null } request }
        && !earlier.Connected.Contains(request.Id)
        && (!WasLeftOut(wanted) || (request.Weight < wanted.Weight && !earlier.HasSameTables));

    private bool WasLeftOut(CandidateTrain candidate) =>
        !candidate.IsRequest || earlier.Rejected.Contains(candidate.Request.Id);

    /// <summary>A train that may displace no other need not be searched.</summary>
    private bool MayDisplaceAny(CandidateTrain wanted) =>
        !wanted.IsRequest
        || problem.Candidates.Any(other => schedule[other.Index] is not null && GivesWay(other.Index, wanted));

    /// <summary>The paths on which a train may displace others. A catalogue path has only its own.</summary>
    private IEnumerable<TimedPath> DisplacingPaths(CandidateTrain request)
    {
        if (request.Routes!.OnlyPath is TimedPath only)
        {
            yield return only;
            yield break;
        }

        Rng rng = new(budget.Seed, request.Index);
        DisplacementPenalties penalties = new(problem.FixedTraffic, problem.Candidates.Length);
        foreach (CandidateTrain other in problem.Candidates)
        {
            penalties.SetImmovable(other.Index, !GivesWay(other.Index, request));
        }

        for (int attempt = 0; attempt < DisplacingAttempts && !budget.Deadline.HasPassed; attempt++)
        {
            penalties.Draw(rng, TypicalPenalty);
            TimedPath? path = tools.Paths.DrawAtRandom(
                request.Routes,
                schedule.Traffic,
                request.Window,
                costLimit: request.Window.Length + MostTotalPenalty,
                NoiseSeconds,
                rng,
                penalties
            );
            if (path is null)
            {
                yield break;
            }

            yield return path;
        }
    }

    /// <summary>
    /// Of several attempts, makes the one with the least disruption, if that is less than not running.
    /// </summary>
    private void PlaceByDisplacing(CandidateTrain request)
    {
        Disruption least = new(request.Weight, TrainsMoved: 0, SecondsMoved: 0);
        PathChange[] best = [];
        foreach (TimedPath path in DisplacingPaths(request))
        {
            if (ChangesToTake(path, request) is PathChange[] changes && DisruptionOf(changes).IsLessThan(least))
            {
                least = DisruptionOf(changes);
                best = changes;
            }
        }

        SetAll(best, change => change.After);
    }

    /// <summary>
    /// The request's new path and then those of the trains that it displaces; null if it displaces one that may not
    /// move. The schedule is left as it was.
    /// </summary>
    private PathChange[]? ChangesToTake(TimedPath path, CandidateTrain request)
    {
        IEnumerable<int> displaced = schedule
            .Traffic.Conflicts(path)
            .Select(conflict => conflict.Owner)
            .Where(owner => GivesWay(owner, request));
        PathChange[] changes =
        [
            new PathChange(request.Index, Before: null, After: null),
            .. displaced.Distinct().Select(owner => new PathChange(owner, schedule[owner], After: null)),
        ];
        SetAll(changes, _ => null);
        bool fits = schedule.Traffic.Fits(path);
        if (fits)
        {
            schedule.Set(request.Index, path);
            foreach (PathChange change in changes.Skip(1).OrderByDescending(change => CandidateOf(change).Weight))
            {
                bool mayStay = schedule.Traffic.Fits(change.Before!);
                schedule.Set(change.Candidate, mayStay ? change.Before : FreePath(CandidateOf(change)));
            }

            changes = Array.ConvertAll(changes, change => change with { After = schedule[change.Candidate] });
        }

        SetAll(changes, change => change.Before);
        return fits ? changes : null;
    }

    private Disruption DisruptionOf(PathChange[] changes)
    {
        PathChange[] moved = Array.FindAll(changes, change =>
            change.Before is not null && change.After != change.Before
        );
        return new Disruption(
            moved.Where(change => change.After is null).Sum(change => CandidateOf(change).Weight),
            moved.Length,
            moved.Sum(change => change.After is null ? 0L : Math.Abs(change.After.Arrival - change.Before!.Arrival))
        );
    }

    private CandidateTrain CandidateOf(PathChange change) => problem.Candidates[change.Candidate];

    private void SetAll(PathChange[] changes, Func<PathChange, TimedPath?> pathOf)
    {
        foreach (PathChange change in changes)
        {
            schedule.Set(change.Candidate, null);
        }

        foreach (PathChange change in changes)
        {
            schedule.Set(change.Candidate, pathOf(change));
        }
    }

    /// <summary>What making room costs the other trains, in order of importance.</summary>
    private readonly record struct Disruption(decimal WeightLost, int TrainsMoved, long SecondsMoved)
    {
        public bool IsLessThan(Disruption other) =>
            (WeightLost, TrainsMoved, SecondsMoved).CompareTo((other.WeightLost, other.TrainsMoved, other.SecondsMoved))
            < 0;
    }
}
