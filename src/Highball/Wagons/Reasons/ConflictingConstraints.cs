using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>
/// Demands that can't all hold, and by how many seconds they miss. Without any one, the others could.
/// </summary>
internal sealed record ConflictingConstraints(List<TimeConstraint> Clauses, int Seconds)
{
    public IEnumerable<int> Groups => Clauses.Select(clause => clause.Group).Where(group => group >= 0).Distinct();

    /// <summary>
    /// The fewest demands that contradict each other, among a sketch's and some more that it can't take. They form a
    /// cycle of limits that adds up to more than nothing, so this looks for the longest way round with one demand, then
    /// two, and so on, from each of the new ones.
    /// </summary>
    public static ConflictingConstraints? Smallest(EventActivityNetwork sketch, List<TimeConstraint> more)
    {
        ConflictingConstraints? best = null;
        ILookup<int, TimeConstraint> extra = more.ToLookup(clause => clause.Limit.From);
        foreach (TimeConstraint first in more)
        {
            Dictionary<int, ConstraintChain> longest = [];
            List<ConstraintChain> level = [new(first, first.Limit.Least, null)];
            for (int count = 1; level.Count > 0 && count < (best?.Clauses.Count ?? sketch.Times.Count + 2); count++)
            {
                Dictionary<int, ConstraintChain> reached = [];
                for (int i = 0; i < level.Count; i++)
                {
                    int node = level[i].Clause.Limit.To;
                    if (!(longest.GetValueOrDefault(node)?.Seconds >= level[i].Seconds))
                    {
                        longest[node] = reached[node] = level[i];
                        level.AddRange([.. Onward(level[i], spoken: false)]);
                    }
                }

                if (reached.GetValueOrDefault(first.Limit.From) is { Seconds: > 0 } round)
                {
                    best = new(round.Spoken(), (int)round.Seconds);
                }

                level =
                [
                    .. reached
                        .Values.Where(way => way.Clause.Limit.To != first.Limit.From)
                        .SelectMany(way => Onward(way, spoken: true)),
                ];
            }
        }

        return best;

        IEnumerable<ConstraintChain> Onward(ConstraintChain way, bool spoken) =>
            sketch
                .Times.From(way.Clause.Limit.To)
                .Select(limit => sketch.Clauses[limit])
                .Concat(extra[way.Clause.Limit.To])
                .Where(clause => clause.Demand is not null == spoken)
                .Select(clause => new ConstraintChain(clause, way.Seconds + clause.Limit.Least, way));
    }

    private sealed record ConstraintChain(TimeConstraint Clause, long Seconds, ConstraintChain? Before)
    {
        /// <summary>The demands in the order of the cycle, from time zero if it passes that.</summary>
        public List<TimeConstraint> Spoken()
        {
            List<TimeConstraint> clauses = [];
            for (ConstraintChain? way = this; way is not null; way = way.Before)
            {
                clauses.InsertRange(0, way.Clause.Demand is null ? [] : [way.Clause]);
            }

            int start = Math.Max(0, clauses.FindIndex(clause => clause.Limit.From == Precedences.Zero));
            return [.. clauses[start..], .. clauses[..start]];
        }
    }
}
