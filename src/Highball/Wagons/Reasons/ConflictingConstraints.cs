using Highball.Optimization;

namespace Highball.Wagons;

/// <summary>
/// Demands that can't all hold, and by how many seconds they miss. Without any one, the others could.
/// </summary>
internal sealed record ConflictingConstraints(List<TimeConstraint> Constraints, int Seconds)
{
    public IEnumerable<int> Groups => Constraints.Select(constraint => constraint.Group).OfType<int>().Distinct();

    /// <summary>
    /// The fewest demands that contradict each other, among a network's and some more that it can't take. They form a
    /// cycle of limits that adds up to more than nothing, so this looks for the longest way round with one demand, then
    /// two, and so on, from each of the new ones.
    /// </summary>
    public static ConflictingConstraints? Smallest(EventActivityNetwork network, List<TimeConstraint> more)
    {
        ConflictingConstraints? best = null;
        ILookup<int, TimeConstraint> extra = more.ToLookup(constraint => constraint.Limit.From);
        foreach (TimeConstraint first in more)
        {
            Dictionary<int, ConstraintChain> longest = [];
            List<ConstraintChain> level = [new(first, first.Limit.Least, null)];
            for (
                int count = 1;
                level.Count > 0 && count < (best?.Constraints.Count ?? network.Times.Count + 2);
                count++
            )
            {
                Dictionary<int, ConstraintChain> reached = [];
                for (int i = 0; i < level.Count; i++)
                {
                    int node = level[i].Constraint.Limit.To;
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
                        .Values.Where(way => way.Constraint.Limit.To != first.Limit.From)
                        .SelectMany(way => Onward(way, spoken: true)),
                ];
            }
        }

        return best;

        IEnumerable<ConstraintChain> Onward(ConstraintChain way, bool spoken) =>
            network
                .Times.From(way.Constraint.Limit.To)
                .Select(limit => network.Constraints[limit])
                .Concat(extra[way.Constraint.Limit.To])
                .Where(constraint => constraint.Describe is not null == spoken)
                .Select(constraint => new ConstraintChain(constraint, way.Seconds + constraint.Limit.Least, way));
    }

    private sealed record ConstraintChain(TimeConstraint Constraint, long Seconds, ConstraintChain? Before)
    {
        /// <summary>The demands in the order of the cycle, from time zero if it passes that.</summary>
        public List<TimeConstraint> Spoken()
        {
            List<TimeConstraint> constraints = [];
            for (ConstraintChain? way = this; way is not null; way = way.Before)
            {
                constraints.InsertRange(0, way.Constraint.Describe is null ? [] : [way.Constraint]);
            }

            int start = Math.Max(0, constraints.FindIndex(constraint => constraint.Limit.From == Precedences.Zero));
            return [.. constraints[start..], .. constraints[..start]];
        }
    }
}
