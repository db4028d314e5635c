using Highball.Model;
using Highball.Optimization;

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
internal sealed class Revision(PathProblem problem, EarlierPaths earlier, SearchBudget budget)
{
    private const int Attempts = 24;

    private readonly Schedule schedule = new(problem);
    private readonly Searches searches = problem.NewSearches();

    /// <summary>The trains that still fit. Every request must have its routes.</summary>
    public Schedule Keep()
    {
        Dictionary<string, Train> trains = earlier
            .Sound.Where(train => train.Kind == TrainKind.Freight)
            .ToDictionary(train => train.Id);
        foreach (
            Demand demand in problem
                .Demands.Where(demand => trains.ContainsKey(demand.Request.Id))
                .OrderByDescending(demand => (earlier.Pinned.Contains(demand.Request.Id), demand.Weight))
        )
        {
            TimedPath path = demand.Routes!.OnlyPath
                ?? new(TimedPath.HopsOf(trains[demand.Request.Id], problem.Railway));
            if (schedule.Traffic.Fits(path))
            {
                schedule.Set(demand.Index, path);
                demand.Tenure = earlier.Pinned.Contains(demand.Request.Id) ? Tenure.Pinned : Tenure.Kept;
                if (demand.Alone is null)
                {
                    (demand.Routes, demand.Alone) = (
                        searches.Routes.WithRouteOf(path, demand.Routes, demand.Itinerary!),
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
        Demand[] open =
        [
            .. problem
                .Candidates()
                .Where(demand => schedule[demand.Index] is null)
                .OrderByDescending(demand =>
                    (
                        !earlier.Rejected.Contains(demand.Request.Id),
                        demand.Weight,
                        earlier.Arrivals.ContainsKey(demand.Request.Id)
                    )
                ),
        ];
        Train[] lights = [.. earlier.Sound.Where(train => train.Kind == TrainKind.Light)];
        foreach (Demand demand in open.TakeWhile(_ => !deadline.HasPassed))
        {
            TimedPath? path = Nearest(demand);
            if (path is not null && lights.Length > 0)
            {
                SetLights(present: true);
                path = schedule.Traffic.Fits(path) ? path : Nearest(demand) ?? path;
                SetLights(present: false);
            }

            schedule.Set(demand.Index, path);
            if (path is null && demand.Offer is null && !earlier.Rejected.Contains(demand.Request.Id))
            {
                MakeRoom(demand);
            }
        }

        void SetLights(bool present)
        {
            foreach ((int index, Train light) in lights.Index())
            {
                schedule.Traffic.Set(light, problem.Demands.Length + index, present);
            }
        }
    }

    private TimedPath? Nearest(Demand demand) =>
        demand.Offer is null && earlier.Arrivals.TryGetValue(demand.Request.Id, out int arrival)
            ? searches.Paths.Near(demand.Routes!, schedule.Traffic, demand.Window, arrival, 0.5, 0.5)
            : searches.Paths.Quickest(demand.Routes!, schedule.Traffic, demand.Window);

    private bool GivesWay(int owner) =>
        Owners.IsPlanned(owner)
        && problem.Demands[owner] is { Tenure: not Tenure.Pinned, Request: { Service: null } request }
        && !earlier.Connected.Contains(request.Id);

    /// <summary>
    /// Of several tries, takes the one that gains the most weight, and then moves the fewest trains the least.
    /// </summary>
    private void MakeRoom(Demand demand)
    {
        (Tolls tolls, Rng rng) = (new(problem.FixedTraffic, problem.Demands.Length), new(budget.Seed, demand.Index));
        Array.ForEach(problem.Demands, other => tolls.Bar(other.Index, !GivesWay(other.Index)));
        ((decimal Loss, int Moved, long Seconds) Cost, (int Demand, TimedPath? Path)[] Paths) best = (
            (demand.Weight, 0, 0),
            []
        );
        for (int attempt = 0; attempt < Attempts && !budget.Deadline.HasPassed; attempt++)
        {
            tolls.Draw(rng, 10_000);
            if (
                searches.Paths.Draw(
                    demand.Routes!,
                    schedule.Traffic,
                    demand.Window,
                    demand.WindowSeconds + 200_000,
                    600,
                    rng,
                    tolls
                )
                is not TimedPath path
            )
            {
                break;
            }

            (int Demand, TimedPath? Path)[] before =
            [
                (demand.Index, null),
                .. schedule
                    .Traffic.Clashes(path)
                    .Select(clash => clash.Owner)
                    .Where(GivesWay)
                    .Distinct()
                    .Select(owner => (owner, schedule[owner])),
            ];
            Array.ForEach(before, old => schedule.Set(old.Demand, null));
            if (schedule.Traffic.Fits(path))
            {
                schedule.Set(demand.Index, path);
                foreach (
                    (int other, TimedPath? old) in before
                        .Skip(1)
                        .OrderByDescending(old => problem.Demands[old.Demand].Weight)
                )
                {
                    schedule.Set(other, schedule.Traffic.Fits(old!) ? old : Nearest(problem.Demands[other]));
                }

                (int Demand, TimedPath? Path)[] moved =
                [
                    .. before.Skip(1).Where(old => schedule[old.Demand] != old.Path),
                ];
                (decimal, int, long) cost = (
                    moved.Sum(old => schedule[old.Demand] is null ? problem.Demands[old.Demand].Weight : 0),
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
