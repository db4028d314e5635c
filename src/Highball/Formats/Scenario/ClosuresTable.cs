using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the closures table.</summary>
internal static class ClosuresTable
{
    public static List<SectionClosure> Read(Table? table, Network network, Settings settings, List<Train> fixedTrains)
    {
        List<SectionClosure> closures = [];
        Lazy<ILookup<Section?, (string Train, Visit From, Visit To)>> runs = new(() =>
            fixedTrains
                .SelectMany(train => train.Visits.Zip(train.Visits.Skip(1), (from, to) => (train.Id, from, to)))
                .ToLookup(run => network.SectionBetween(run.from.Station, run.to.Station))
        );
        foreach (Row row in table?.Rows ?? [])
        {
            Section? section = row.Section(network);
            (Time? start, Time? end) = (
                row["start"].Required().Time(settings.StartDate),
                row["end"].Required().Time(settings.StartDate)
            );
            int? track = row["track"].WholeNumber(1, section?.Tracks ?? NetworkTables.MostSectionTracks);
            if (end?.Seconds <= start?.Seconds)
            {
                row["end"]
                    .Error(
                        "time-backwards",
                        $"This is not after the start, {start}.",
                        "Hours run past 24 on later days."
                    );
            }
            else if (section is not null && start is Time opening && end is Time ending)
            {
                closures.Add(
                    new($"closure {row["name"].OptionalText ?? $"{closures.Count + 1}"}", section, opening, ending)
                    {
                        Track = track,
                    }
                );
                string[] inside =
                [
                    .. from run in runs.Value[section]
                    where run.From.Departure.Seconds < ending.Seconds && run.To.Arrival.Seconds > opening.Seconds
                    where track is null || track == (run.From.Track ?? section.DefaultTrack(run.From.Station))
                    select run.Train,
                ];
                if (inside.Length > 0)
                {
                    row["start"]
                        .Warn(
                            "closed-section",
                            $"Fixed trains run there in that time: {Words.List(inside.Distinct())}.",
                            "They stay as they are; change the timetable if they are cancelled or diverted."
                        );
                }
            }
        }

        return closures;
    }
}
