using Highball.Model;

namespace Highball.Capacity;

/// <summary>So many units that run over a section in one direction.</summary>
internal sealed class SectionFlow(Station from, Station to, long units)
{
    public Station From => from;

    public Station To => to;

    public long Units { get; set; } = units;
}

/// <summary>
/// Takes a flow between two stations apart into routes. A walk from the origin follows the heaviest flow out of each
/// station. When the walk reaches the destination it is a route, and its least flow is taken off all its sections. When
/// it meets itself it has found a cycle, which carries nothing to the destination, and is taken off in the same way.
/// </summary>
internal static class FlowDecomposition
{
    /// <summary>The routes, heaviest first. The sections' flows are used up.</summary>
    public static FlowRoute[] Routes(Network network, Station origin, Station destination, List<SectionFlow> flows)
    {
        ILookup<Station, SectionFlow> flowsByStation = flows.ToLookup(flow => flow.From);
        SectionFlow[][] leaving = [.. network.Stations.Select(station => flowsByStation[station].ToArray())];

        // By station: the position at which a walk last left it. An entry may be left over from an earlier walk.
        int[] leftAt = new int[network.Stations.Count];
        List<SectionFlow> walk = [];
        List<FlowRoute> routes = [];
        while (true)
        {
            Station here = walk.Count == 0 ? origin : walk[^1].To;
            SectionFlow? next = Heaviest(leaving[here.Index]);
            if (next is null)
            {
                return [.. routes.OrderByDescending(route => route.Units)];
            }

            leftAt[here.Index] = walk.Count;
            walk.Add(next);
            int cycleStart = leftAt[next.To.Index];
            if (cycleStart < walk.Count && walk[cycleStart].From == next.To)
            {
                TakeOff(walk, cycleStart);
            }
            else if (next.To == destination)
            {
                Station[] stations = [origin, .. walk.Select(flow => flow.To)];
                routes.Add(new FlowRoute(stations, TakeOff(walk, start: 0)));
            }
        }
    }

    /// <summary>The first of the greatest flows; null if none has any units left.</summary>
    private static SectionFlow? Heaviest(SectionFlow[] flows)
    {
        SectionFlow? heaviest = null;
        foreach (SectionFlow flow in flows)
        {
            if (flow.Units > (heaviest?.Units ?? 0))
            {
                heaviest = flow;
            }
        }

        return heaviest;
    }

    /// <summary>Removes the end of a walk, takes its least flow off all its sections, and returns that flow.</summary>
    private static long TakeOff(List<SectionFlow> walk, int start)
    {
        List<SectionFlow> removed = walk[start..];
        walk.RemoveRange(start, removed.Count);
        long units = removed.Min(flow => flow.Units);
        foreach (SectionFlow flow in removed)
        {
            flow.Units -= units;
        }

        return units;
    }
}
