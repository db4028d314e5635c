using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>Fills each territory's tables of earliest arrivals and latest departures.</summary>
internal static class EmptyRunTables
{
    /// <summary>A thread takes so many rows at a time, so that setting up its searches costs little for each.</summary>
    private const int RowsPerBatch = 512;

    /// <summary>
    /// Returns false if the deadline came first. The rows that were left out then allow no empty running, so plans stay
    /// valid but the tables prove nothing.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="threads">How many threads to use.</param>
    /// <param name="deadline">When to stop searching.</param>
    /// <param name="fromDepots">Whether the latest departures from depots are wanted.</param>
    public static bool Measure(RosterProblem problem, int threads, Deadline deadline, bool fromDepots = true)
    {
        List<RowBatch> batches = [];
        foreach (Territory territory in problem.Types.Select(type => type.Territory).Distinct())
        {
            IEnumerable<int[]> chunks = territory.Starts.Concat(territory.Trips).Chunk(RowsPerBatch);
            batches.AddRange(chunks.Select(trips => new RowBatch(territory, trips)));
        }

        bool isComplete = true;
        Cores.ForEach(batches, threads, Deadline.Never, batch =>
        {
            if (!MeasureBatch(problem, batch, deadline, fromDepots))
            {
                isComplete = false;
            }
        });
        return isComplete;
    }

    private static bool MeasureBatch(RosterProblem problem, RowBatch batch, Deadline deadline, bool fromDepots)
    {
        Territory territory = batch.Territory;
        EmptyRunTimes forwards = new(problem, territory, problem.Traffic, problem.IsHaulable, backwards: false);
        EmptyRunTimes? backwards = null;
        if (fromDepots && territory.DepotCount > 0)
        {
            backwards = new EmptyRunTimes(problem, territory, problem.Traffic, problem.IsHaulable, backwards: true);
        }

        bool hasTime = true;
        foreach (int index in batch.Trips)
        {
            hasTime = hasTime && !deadline.HasPassed;
            Trip trip = problem.Trips[index];
            territory.EarliestArrivals[index] = forwards.TimesAtTerminals(
                trip.To,
                trip.Arrival,
                territory.Terminals.Length,
                mayMove: hasTime
            );
            territory.LatestDepartures[index] = backwards?.TimesAtTerminals(
                trip.From,
                trip.Departure,
                territory.DepotCount,
                mayMove: hasTime
            ) ?? [];
        }

        return hasTime;
    }

    private sealed record RowBatch(Territory Territory, int[] Trips);
}
