using Highball.Model;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Planning;

/// <summary>Routes trains through stations, and returns nothing that has not passed the checker.</summary>
internal static class StationsStage
{
    /// <summary>
    /// The stations share the time by their numbers of calls. What one leaves over goes to those after it.
    /// </summary>
    /// <exception cref="InvalidOperationException">
    /// The routes failed their check, which is a fault in Highball.
    /// </exception>
    public static StationsResult Plan(
        StationWork[] stations,
        StationMethod method,
        SearchBudget budget,
        Action<long, long>? onProgress = null
    )
    {
        List<StationsResult> parts = [];
        foreach ((int index, StationWork work) in stations.Index())
        {
            double share = (1.0 + work.Calls.Length) / stations.Skip(index).Sum(later => 1.0 + later.Calls.Length);
            parts.Add(
                new StationPlanner(work, budget with { Deadline = budget.ForProof(share) })
                {
                    OnProgress = onProgress,
                }.Plan(method == StationMethod.LeastOverlap)
            );
        }

        StationsResult result = StationPlanner.Together(parts, StationPlanner.Methods[(int)method]);
        Verification.Vouch(result);
        return result;
    }
}
