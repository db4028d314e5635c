using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads a scenario's fixed trains. Each train must run forwards in time, over sections and tracks that exist.
/// </summary>
internal static class TimetableTable
{
    private static readonly TrainKind[] FixedKinds = [TrainKind.Passenger, TrainKind.Freight, TrainKind.Other];

    public static List<Train> Read(Table? table, Network network, Settings settings, IReadOnlySet<string>? fleetClasses)
    {
        List<Train> trains = [];
        PassedStations passed = new(network);
        foreach (IGrouping<string, Row> rows in RowGroups.ById(table, "train"))
        {
            TrainKind kind = TrainRows.ReadKind(rows, FixedKinds) ?? TrainKind.Passenger;
            List<Visit> visits = ReadVisits(rows, network, settings, passed);
            trains.Add(new Train(rows.Key, kind, visits) { Traction = FleetTables.ReadTraction(rows, fleetClasses) });
        }

        passed.Report();
        return trains;
    }

    /// <summary>
    /// Reads one train's rows. A catalogue path, for which <paramref name="passed"/> is null, may become part of a
    /// plan. So it must have more than one station, give a time at each, and keep to the tracks of its own direction.
    /// </summary>
    public static List<Visit> ReadVisits(
        IEnumerable<Row> rows,
        Network network,
        Settings settings,
        PassedStations? passed
    )
    {
        bool isCataloguePath = passed is null;
        List<Visit> visits = [];
        List<UntimedRow> untimed = [];
        Row lastRow = rows.Last();
        RunningClock clock = default;
        bool hasFaultyRow = false;

        // The row that gives the last visit's track. It is null after a faulty row, whose runs can't be checked.
        Row? previousRow = null;
        foreach (Row row in rows)
        {
            bool liesBetweenTimes = !isCataloguePath && visits.Count > 0 && row != lastRow;
            if (liesBetweenTimes && StationWithoutTimes(row, network) is Station station)
            {
                untimed.Add(new UntimedRow(station, row));
                continue;
            }

            if (TrainRows.ReadVisit(row, network, settings) is not Visit written)
            {
                previousRow = null;
                hasFaultyRow = true;
                continue;
            }

            Visit visit = clock.Advance(written, row);

            // Rows without times that only repeat the last station add nothing to the train's way.
            if (untimed.Count > 0 && untimed.TrueForAll(other => other.Station == visits[^1].Station))
            {
                untimed.Clear();
            }

            if (previousRow is not null && visits[^1].Station == visit.Station && untimed.Count == 0)
            {
                visits[^1] = TrainRows.Join(visits[^1], visit);
                if (!row["track"].IsBlank)
                {
                    previousRow = row;
                }

                continue;
            }

            bool isNeighbour =
                previousRow is not null && network.SectionBetween(visits[^1].Station, visit.Station) is not null;
            if (previousRow is not null && passed is not null && (untimed.Count > 0 || !isNeighbour))
            {
                AddPasses(visits, previousRow, passed.Between(visits, untimed, visit, row), visit, row, network);
            }
            else if (previousRow is not null)
            {
                CheckRun(visits[^1], previousRow, visit, row, network, isCataloguePath);
            }

            untimed.Clear();
            visits.Add(visit);
            previousRow = row;
        }

        if (!hasFaultyRow && visits.Count == 1)
        {
            ReportSingleStation(previousRow!["station"], isCataloguePath);
        }

        return visits;
    }

    public static void ReportTimeBackwards(Cell cell, Time previous) =>
        cell.Error(
            "time-backwards",
            $"This is before the train's previous time, {previous}.",
            "Correct the time, or put the rows in running order. Hours run past 24 on later days."
        );

    private static Station? StationWithoutTimes(Row row, Network network) =>
        row["arrival"].IsBlank && row["departure"].IsBlank ? network.FindStationByIdOrName(row["station"].Text) : null;

    private static void ReportSingleStation(Cell station, bool isCataloguePath)
    {
        if (isCataloguePath)
        {
            station.Error("goes-nowhere", "The path has only this station.", "Add its other stations, or remove it.");
        }
        else
        {
            const string Message = "The train has only this station, so it holds no track.";
            station.Warn("goes-nowhere", Message, "Add its other stations.");
        }
    }

    /// <summary>
    /// Adds the stations that a train passes before it comes to a visit, and checks the runs between them.
    /// </summary>
    private static void AddPasses(
        List<Visit> visits,
        Row fromRow,
        List<PassingVisit>? passes,
        Visit to,
        Row toRow,
        Network network
    )
    {
        if (passes is null)
        {
            return;
        }

        foreach (PassingVisit pass in passes)
        {
            CheckRun(visits[^1], fromRow, pass.Visit, toRow, network, isCataloguePath: false);
            visits.Add(pass.Visit);
            fromRow = pass.Row ?? fromRow;
        }

        CheckRun(visits[^1], fromRow, to, toRow, network, isCataloguePath: false);
    }

    private static void CheckRun(Visit from, Row fromRow, Visit to, Row toRow, Network network, bool isCataloguePath)
    {
        if (network.SectionBetween(from.Station, to.Station) is not Section section)
        {
            PassedStations.ReportNoSection(toRow, from.Station);
            return;
        }

        Plausibility.CheckRun((double)section.LengthKm, from, to, toRow);
        if (from.Track is not int track)
        {
            return;
        }

        if (track < 1 || track > section.Tracks)
        {
            const string Remedy =
                "Give the track of the section that the train leaves by, not its platform, or leave the cell blank.";
            string message = $"Section {section} has {Words.Count(section.Tracks, "track")}.";
            fromRow["track"].Error("no-such-track", message, Remedy);
        }
        else if (isCataloguePath && track % 2 != section.DefaultTrack(from.Station) % 2)
        {
            string remedy = $"Odd tracks run from {section.From}, and even tracks run back.";
            fromRow["track"].Error("no-such-track", $"This track of {section} runs the other way.", remedy);
        }
    }

    /// <summary>Follows one train's times, which may wrap at midnight but may not otherwise go back.</summary>
    private struct RunningClock
    {
        private const int Day = (int)TimeSpan.SecondsPerDay;

        private int midnightsPassed;
        private int lastSeconds;

        /// <summary>The visit with its times moved to the day that the train has reached.</summary>
        public Visit Advance(Visit written, Row row)
        {
            Cell arrivalCell = row["arrival"].IsBlank ? row["departure"] : row["arrival"];
            Time arrival = Advance(written.Arrival, arrivalCell);
            Time departure =
                written.Departure == written.Arrival ? arrival : Advance(written.Departure, row["departure"]);
            return new Visit(written.Station, arrival, departure, written.Track);
        }

        private Time Advance(Time written, Cell cell)
        {
            // A time past 24:00, or with a date, says which day it is on.
            bool isTimeOfDay = written.Seconds < Day && !cell.HasDate();
            int seconds = written.Seconds + (isTimeOfDay ? midnightsPassed * Day : 0);
            if (isTimeOfDay && HasPassedMidnight(seconds))
            {
                midnightsPassed++;
                seconds += Day;
                string message = $"This is read as {new Time(seconds)}, on the next day.";
                cell.Warn("midnight-wrap", message, "Write hours past 24 to say so.");
            }
            else if (seconds < lastSeconds)
            {
                ReportTimeBackwards(cell, new Time(lastSeconds));
            }

            lastSeconds = seconds;
            return new Time(seconds);
        }

        /// <summary>Whether the time goes back by more than half a day, and is in order on the next day.</summary>
        private readonly bool HasPassedMidnight(int seconds) =>
            lastSeconds - seconds > Day / 2 && seconds + Day >= lastSeconds && seconds + Day <= Time.Horizon;
    }
}
