using Highball.Editing;
using Highball.Model;

namespace Highball.Formats;

/// <summary>The tables of an inferred network, with the tracks and speeds that its trains suggest.</summary>
internal static class NetworkGuess
{
    /// <summary>Timetables are rounded to minutes, so a shorter overlap is a crossing at a station.</summary>
    private const int LeastMeetingSeconds = 60;

    public static BookTable Stations(ImportNetwork model, FeedStop[] stations) =>
        new(
            TableSchema.Stations.Name,
            ["id", "name", "lat", "lon", "tracks", "loop_length_m"],
            [
                .. stations.Select(
                    (station, i) =>
                        (string[])
                            [
                                model.Ids[i],
                                station.Name,
                                Degrees(station.Position?.Latitude),
                                Degrees(station.Position?.Longitude),
                            ]
                ),
            ]
        );

    /// <param name="model">The network.</param>
    /// <param name="trains">All that run on it.</param>
    /// <param name="tracks">The tracks of every section; null to guess them.</param>
    /// <param name="assumptions">Is told each guess.</param>
    public static BookTable Sections(
        ImportNetwork model,
        IEnumerable<List<Passing>> trains,
        int? tracks,
        Assumptions assumptions
    )
    {
        ILookup<(int, int), (int Start, int End)> runs = trains
            .SelectMany(train => train.Zip(train.Skip(1)))
            .ToLookup(
                step => (step.First.Station, step.Second.Station),
                step => (step.First.Departure, step.Second.Arrival)
            );
        List<string[]> rows = [];
        foreach ((int from, int to) in model.Lines.Sections)
        {
            (double km, int meetings) = (model.Lines[from, to], Meetings(runs[(from, to)], runs[(to, from)]));
            int fastest = runs[(from, to)]
                .Concat(runs[(to, from)])
                .Select(run => run.End - run.Start)
                .DefaultIfEmpty(0)
                .Min();
            if (tracks is null)
            {
                assumptions.Add(
                    meetings > 0
                        ? "Sections on which opposing trains meet have 2 tracks."
                        : "Sections on which no opposing trains meet have 1 track, though many will have more.",
                    $"{model.Ids[from]}–{model.Ids[to]}"
                );
            }

            rows.Add([
                model.Ids[from],
                model.Ids[to],
                Words.Number(Math.Round((decimal)km, 2)),
                $"{tracks ?? (meetings > 0 ? 2 : 1)}",
                $"{Math.Clamp(10 * Math.Ceiling(km * 360 / Math.Max(fastest, 1)), 40, 160):0}",
                $"{meetings}",
            ]);
        }

        assumptions.Add(
            tracks is null
                ? "Station tracks and loop lengths have no limit."
                : $"Every section has {Words.Count(tracks.Value, "track")}, and stations have no limit."
        );
        assumptions.Add(
            $"A section is {Inference.Winding - 1:0%} longer than the straight line. Its speed is its fastest train's, rounded up to a ten from 40 to 160 km/h."
        );
        assumptions.Add(
            "A train runs over the sections of trains that stop more often, where those are not far out of its way."
        );
        return new(
            TableSchema.Sections.Name,
            ["from", "to", "length_km", "tracks", "speed_kmh", "meetings"],
            [.. rows]
        );
    }

    private static string Degrees(double? degrees) =>
        degrees is double known ? Words.Number(Math.Round((decimal)known, 6)) : "";

    /// <summary>How many of the outward trains meet one that is coming back.</summary>
    private static int Meetings(IEnumerable<(int Start, int End)> outward, IEnumerable<(int Start, int End)> back)
    {
        Queue<(int Start, int End)> coming = new(back.Where(IsLong).OrderBy(run => run.Start));
        (int meetings, int latestEnd) = (0, int.MinValue);
        foreach ((int start, int end) in outward.Where(IsLong).OrderBy(run => run.End))
        {
            while (coming.TryPeek(out (int Start, int End) next) && next.Start < end - LeastMeetingSeconds)
            {
                latestEnd = Math.Max(latestEnd, coming.Dequeue().End);
            }

            meetings += latestEnd > start + LeastMeetingSeconds ? 1 : 0;
        }

        return meetings;

        static bool IsLong((int Start, int End) run) => run.End - run.Start > LeastMeetingSeconds;
    }
}
