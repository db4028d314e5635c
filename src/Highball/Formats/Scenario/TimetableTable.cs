using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads a scenario's fixed trains. Each must run forwards in time, over sections and tracks that exist.
/// </summary>
internal static class TimetableTable
{
    private const int Day = 86_400;

    private static readonly TrainKind[] Kinds = [TrainKind.Passenger, TrainKind.Freight, TrainKind.Other];

    public static List<Train> Read(
        Table? table,
        Network network,
        Settings settings,
        IReadOnlySet<string>? fleetClasses
    ) =>
        [
            .. TrainRows
                .ByTrain(table, "train")
                .Select(rows => new Train(
                    rows.Key,
                    TrainRows.Kind(rows, Kinds) ?? TrainKind.Passenger,
                    Visits(rows, network, settings, willBePlanned: false)
                )
                {
                    Traction = FleetTables.ReadTraction(rows, fleetClasses),
                }),
        ];

    /// <summary>A train that a plan may run must also go somewhere, on tracks of its own direction.</summary>
    public static List<Visit> Visits(IEnumerable<Row> rows, Network network, Settings settings, bool willBePlanned)
    {
        List<Visit> visits = [];
        Row? previous = null;
        RunningClock clock = default;
        bool sound = true;
        foreach (Row row in rows)
        {
            if (TrainRows.Visit(row, network, settings) is not Visit written)
            {
                (previous, sound) = (null, false);
                continue;
            }

            Time arrival = clock.Advance(written.Arrival, row[row["arrival"].IsBlank ? "departure" : "arrival"]);
            Time departure =
                written.Departure == written.Arrival ? arrival : clock.Advance(written.Departure, row["departure"]);
            Visit visit = new(written.Station, arrival, departure, written.Track);
            if (previous is not null && visits[^1].Station == visit.Station)
            {
                visits[^1] = TrainRows.Join(visits[^1], visit);
                previous = row["track"].IsBlank ? previous : row;
                continue;
            }

            if (previous is not null)
            {
                CheckStep(visits[^1], previous, visit, row, network, willBePlanned);
            }

            visits.Add(visit);
            previous = row;
        }

        if (sound && visits.Count == 1 && willBePlanned)
        {
            previous?["station"].Error(
                "goes-nowhere",
                "The path has only this station.",
                "Add its other stations, or remove it."
            );
        }
        else if (sound && visits.Count == 1)
        {
            previous?["station"].Warn(
                "goes-nowhere",
                "The train has only this station, so it holds no track.",
                "Add its other stations."
            );
        }

        return visits;
    }

    private static void CheckStep(Visit from, Row fromRow, Visit to, Row toRow, Network network, bool willBePlanned)
    {
        if (network.SectionBetween(from.Station, to.Station) is not Section section)
        {
            toRow["station"]
                .Error(
                    "no-section",
                    $"No section joins it to {from.Station}, the train's station before.",
                    "Give the train a row for every station that it passes, in running order, or add the section."
                );
        }
        else if (from.Track < 1 || from.Track > section.Tracks)
        {
            fromRow["track"]
                .Error(
                    "no-such-track",
                    $"Section {section} has {Words.Count(section.Tracks, "track")}.",
                    "Give the track of the section that the train leaves by, not its platform, or leave the cell blank."
                );
        }
        else if (willBePlanned && from.Track is int track && track % 2 != section.DefaultTrack(from.Station) % 2)
        {
            fromRow["track"]
                .Error(
                    "no-such-track",
                    $"This track of {section} runs the other way.",
                    $"Odd tracks run from {section.From}, and even ones back."
                );
        }
    }

    /// <summary>Follows one train's times, which may wrap at midnight but not otherwise go back.</summary>
    private struct RunningClock
    {
        private int days;
        private int last;

        public Time Advance(Time written, Cell cell)
        {
            bool mayWrap = written.Seconds < Day && !cell.HasDate();
            int now = written.Seconds + (mayWrap ? days * Day : 0);
            if (mayWrap && last - now > Day / 2 && now + Day >= last && now + Day <= Time.Horizon)
            {
                days++;
                now += Day;
                cell.Warn(
                    "midnight-wrap",
                    $"This is read as {new Time(now)}, on the next day.",
                    "Write hours past 24 to say so."
                );
            }
            else if (now < last)
            {
                cell.Error(
                    "time-backwards",
                    $"This is before the train's previous time, {new Time(last)}.",
                    "Correct it, or put the rows in running order. Hours run past 24 on later days."
                );
            }

            last = now;
            return new(now);
        }
    }
}
