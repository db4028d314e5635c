using Highball.Operations;
using Highball.Pathfinding;

namespace Highball.Wagons;

/// <summary>
/// How long a request takes between the calls of one drivable route, on an empty line. The four running times of a
/// section need not add up, and a turn or a stop may need a stand, so the least time is found over every choice of
/// where to stand.
/// <para>
/// The caller may count some seconds apart, as the loss for starting at the first call or for stopping at the last.
/// Such a loss is taken off the runs that stand there, and not off the runs that pass.
/// </para>
/// </summary>
/// <param name="route">The route, with a node for each call.</param>
internal sealed class RouteTimes(RouteGraph route)
{
    private readonly RouteNode[] nodes = route.Nodes;

    /// <summary>The running time over the section that follows a call.</summary>
    public RunningTime After(int call) => nodes[call].Arcs[0].Time;

    /// <summary>The least stand for the turn or the stop at a call. It is zero if the train may pass.</summary>
    public int NeededStand(int call) => nodes[call].MustStand ? nodes[call].LeastStand : 0;

    /// <summary>The least seconds from leaving one call to reaching a later call, less the losses.</summary>
    /// <param name="from">The first call.</param>
    /// <param name="to">The later call.</param>
    /// <param name="startLoss">The loss for starting at the first call.</param>
    /// <param name="stopLoss">The loss for stopping at the later call.</param>
    /// <param name="starts">Whether to leave out the runs that pass the first call.</param>
    /// <param name="stops">Whether to leave out the runs that pass the later call.</param>
    public int Least(int from, int to, int startLoss, int stopLoss, bool starts = false, bool stops = false)
    {
        // The least seconds so far if the train passes the call, and if it stands there.
        int passing = MayPass(from) && !starts ? 0 : Seconds.Endless;
        int standing = MayStand(from) ? -startLoss : Seconds.Endless;
        for (int call = from + 1; call <= to; call++)
        {
            RunningTime time = After(call - 1);
            int toPass = Math.Min(passing + time.PassPass, standing + time.StartPass);
            int toStop = Math.Min(passing + time.PassStop, standing + time.StartStop);
            int atCall = call == to ? -stopLoss : nodes[call].LeastStand;
            passing = MayPass(call) ? Math.Min(toPass, Seconds.Endless) : Seconds.Endless;
            standing = MayStand(call) ? Math.Min(toStop + atCall, Seconds.Endless) : Seconds.Endless;
        }

        return stops ? standing : Math.Min(passing, standing);
    }

    /// <summary>The most seconds over the section that follows a call, less the losses.</summary>
    /// <param name="from">The call.</param>
    /// <param name="startLoss">The loss for starting; null to leave out the runs that start from a stand.</param>
    /// <param name="stopLoss">The loss for stopping; null to leave out the runs that end in a stand.</param>
    public int Most(int from, int? startLoss, int? stopLoss)
    {
        int most = 0;
        foreach (bool starts in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (bool stops in (ReadOnlySpan<bool>)[false, true])
            {
                if (LossAt(from, starts, startLoss) + LossAt(from + 1, stops, stopLoss) is int losses)
                {
                    most = Math.Max(most, After(from).Most(starts, stops) - losses);
                }
            }
        }

        return most;
    }

    /// <summary>The loss of a run that stands at a call or passes it; null if there is no such run.</summary>
    private int? LossAt(int call, bool stands, int? lossIfStanding)
    {
        if (stands)
        {
            return MayStand(call) ? lossIfStanding : null;
        }

        return MayPass(call) ? 0 : null;
    }

    private bool MayPass(int call) => !IsEnd(call) && !nodes[call].MustStand;

    private bool MayStand(int call) => IsEnd(call) || nodes[call].MayStand;

    private bool IsEnd(int call) => call == 0 || call == nodes.Length - 1;
}
