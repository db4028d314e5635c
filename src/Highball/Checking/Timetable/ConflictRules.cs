using Highball.Model;

namespace Highball.Checking;

/// <summary>Headway, clearance and distance between two trains on one track of one section.</summary>
internal static class ConflictRules
{
    /// <summary>One violation for each pair of runs in conflict, unless neither train is judged.</summary>
    /// <param name="runs">The runs of all trains.</param>
    /// <param name="settings">The figures in the rules.</param>
    /// <param name="typeOf">A train's type, if it has one.</param>
    /// <param name="isJudged">Whether a train's conflicts count.</param>
    public static IEnumerable<Violation> Check(
        IEnumerable<CheckedRun> runs,
        Settings settings,
        Func<Train, string?> typeOf,
        Func<Train, bool> isJudged
    )
    {
        foreach (IGrouping<(int, int), CheckedRun> track in runs.GroupBy(run => (run.Section.Index, run.Track)))
        {
            // Of two runs with the same times either may count as the first, so the one with the shorter headway does.
            CheckedRun[] inOrder =
            [
                .. track.OrderBy(run => run.Enters).ThenBy(run => run.Leaves).ThenBy(HeadwayBehind),
            ];
            for (int i = 0; i < inOrder.Length; i++)
            {
                CheckedRun first = inOrder[i];
                int headway = HeadwayBehind(first);

                // No rule reaches a train that enters later than this.
                int reach = first.Leaves + Math.Max(headway, settings.ClearanceSeconds);
                for (int j = i + 1; j < inOrder.Length && inOrder[j].Enters <= reach; j++)
                {
                    CheckedRun second = inOrder[j];
                    if (
                        first.Train != second.Train
                        && (isJudged(first.Train) || isJudged(second.Train))
                        && Between(first, second, headway, settings) is Violation violation
                    )
                    {
                        yield return violation;
                    }
                }
            }
        }

        int HeadwayBehind(CheckedRun run) =>
            typeOf(run.Train) is string type && settings.HeadwaysByType.TryGetValue(run.ByType(type), out int headway)
                ? headway
                : run.Section.HeadwaySeconds ?? settings.HeadwaySeconds;
    }

    private static Violation? Between(CheckedRun first, CheckedRun second, int headway, Settings settings)
    {
        bool sameDirection = first.From.Station == second.From.Station;
        if (sameDirection && second.Enters - first.Enters < headway)
        {
            return Conflict(
                "headway",
                first,
                second,
                $"enter {Words.Duration(second.Enters - first.Enters)} apart; the headway is {Words.Duration(headway)}"
            );
        }

        if (sameDirection && second.Leaves - first.Leaves < headway)
        {
            return Conflict(
                "headway",
                first,
                second,
                second.Leaves < first.Leaves
                    ? "change order on the way; a train can only be overtaken at a station"
                    : $"leave {Words.Duration(second.Leaves - first.Leaves)} apart; the headway is {Words.Duration(headway)}"
            );
        }

        if (!sameDirection && second.Enters - first.Leaves < settings.ClearanceSeconds)
        {
            return Conflict(
                "clearance",
                first,
                second,
                second.Enters < first.Leaves
                    ? "meet head-on; trains can only cross at a station"
                    : $"clear each other by {Words.Duration(second.Enters - first.Leaves)}; the clearance is {Words.Duration(settings.ClearanceSeconds)}"
            );
        }

        if (settings.MinDistanceKm is decimal distance && !StayApart(first, second, sameDirection, distance))
        {
            return Conflict("distance", first, second, $"come within {Words.Number(distance)} km of each other");
        }

        return null;
    }

    /// <summary>
    /// For runs that keep headway and clearance. The distance changes evenly while both are on the section, so it is
    /// least when the second enters or when the first leaves.
    /// </summary>
    private static bool StayApart(CheckedRun first, CheckedRun second, bool sameDirection, decimal distanceKm)
    {
        if (second.Enters > first.Leaves)
        {
            return true;
        }

        // Opposing trains are then at the same end, and a run that takes no time is everywhere at once.
        if (!sameDirection || first.Leaves == first.Enters || second.Leaves == second.Enters)
        {
            return false;
        }

        return (Km(first, second.Enters) - Km(second, second.Enters)).Exceeds(distanceKm)
            && (Km(first, first.Leaves) - Km(second, first.Leaves)).Exceeds(distanceKm);
    }

    private static Fraction Km(CheckedRun run, int instant) =>
        (Fraction)run.Section.LengthKm * (instant - run.Enters) / (run.Leaves - run.Enters);

    private static Violation Conflict(string rule, CheckedRun first, CheckedRun second, string what) =>
        new(
            rule,
            [first.Train.Id, second.Train.Id],
            first.Section.ToString(),
            new(first.Enters),
            new(Math.Max(first.Leaves, second.Leaves)),
            $"On track {first.Track} of {first.Section}, {first} and {second} {what}."
        );
}
