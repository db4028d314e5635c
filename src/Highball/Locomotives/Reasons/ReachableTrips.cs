using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>Which legs some locomotive of a given fleet could haul if it had nothing else to do.</summary>
internal static class ReachableTrips
{
    /// <summary>
    /// Closes the trains that none could. Returns, by leg, whether one can be in time, and whether it can also be
    /// maintained in time.
    /// </summary>
    public static (bool[] InTime, bool[] Maintained) CloseUnreachable(
        RosterProblem problem,
        bool isMeasured,
        int threads
    )
    {
        bool proves = isMeasured && !problem.IsSized;
        bool[] inTime = [.. problem.Legs.Take(problem.LegCount).Select(leg => !proves || !problem.IsOpen[leg.Train])];
        bool[] maintained = [.. inTime];
        Cores.ForEach(proves ? problem.Types : [], threads, Deadline.Never, type =>
        {
            TimeSpaceNetwork graph = new(problem, [type], problem.PlansMaintenance);
            Mark(problem, type, graph, heedsMaintenance: false, inTime);
            Mark(problem, type, graph, heedsMaintenance: true, maintained);
        });
        for (int leg = 0; leg < problem.LegCount; leg++)
        {
            problem.IsOpen[problem.Legs[leg].Train] &= maintained[leg];
        }

        problem.CloseHopelessTrains();
        return (inTime, maintained);
    }

    /// <summary>
    /// Carries the latest deadline forwards through a type's moments, and marks the legs that it lasts out.
    /// </summary>
    private static void Mark(
        RosterProblem problem,
        LocomotiveType type,
        TimeSpaceNetwork graph,
        bool heedsMaintenance,
        bool[] reached
    )
    {
        int?[] deadlines = new int?[graph.NodeCount];
        foreach (int start in graph.Starts)
        {
            deadlines[graph.Alights[start]] = heedsMaintenance ? problem.FirstDeadline(start) : int.MaxValue;
        }

        for (bool goesOn = true; goesOn; goesOn &= graph.Order is null)
        {
            goesOn = false;
            foreach (int node in graph.Order ?? Enumerable.Range(0, graph.NodeCount))
            {
                for (int way = graph.FirstPassage[node]; way < graph.FirstPassage[node + 1]; way++)
                {
                    TimeSpaceArc passage = graph.Passages[way];
                    if (deadlines[node] is not int deadline || deadline < passage.Moves)
                    {
                        continue;
                    }

                    if (passage.Leg != Trip.None && type.MayHaul[passage.Leg])
                    {
                        reached[passage.Leg] = true;
                    }

                    deadline = heedsMaintenance ? passage.Renews ?? deadline : deadline;
                    if (!(deadlines[passage.Head] >= deadline))
                    {
                        (deadlines[passage.Head], goesOn) = (deadline, true);
                    }
                }
            }
        }
    }
}
