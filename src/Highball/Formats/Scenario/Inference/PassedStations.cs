using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Fills in the stations that a fixed train passes, where its timetable leaves them out or gives them no time. The
/// train takes the shortest way, if no other way comes close, and runs at an even speed between the times that are
/// given.
/// </summary>
internal sealed class PassedStations(Network network)
{
    /// <summary>A second way that is at most so many times as long as the shortest could be the train's too.</summary>
    private const double RivalFactor = 1.25;

    private const string Remedy =
        "Give the train a row for the stations that it passes, in running order, or add the section.";

    private readonly Dictionary<(Station From, Station To), WayBetween> ways = [];
    private readonly HashSet<string> trains = [];
    private int filledCount;
    private Cell firstCell;
    private string firstFilled = "";

    private ImportGraph Graph => field ??= MakeGraph();

    /// <summary>
    /// The train's visits strictly between two timed visits; null after logging why there is no one way.
    /// </summary>
    /// <param name="visits">The train's visits so far. The last is the one to start from.</param>
    /// <param name="untimed">The rows between the two visits, which have a station but no time.</param>
    /// <param name="to">The next timed visit.</param>
    /// <param name="toRow">The row of that visit.</param>
    public List<PassingVisit>? Between(List<Visit> visits, List<UntimedRow> untimed, Visit to, Row toRow)
    {
        Visit from = visits[^1];
        List<UntimedRow> route = [new UntimedRow(from.Station, Row: null)];
        foreach (UntimedRow waypoint in untimed.Append(new UntimedRow(to.Station, toRow)))
        {
            Station? before =
                route.Count > 1 ? route[^2].Station : visits.ElementAtOrDefault(visits.Count - 2)?.Station;
            if (!Extend(route, waypoint, before))
            {
                return null;
            }
        }

        double[] kmFromStart = new double[route.Count];
        for (int i = 1; i < route.Count; i++)
        {
            Section section = network.SectionBetween(route[i - 1].Station, route[i].Station)!;
            kmFromStart[i] = kmFromStart[i - 1] + (double)section.LengthKm;
        }

        int seconds = to.Arrival.Seconds - from.Departure.Seconds;
        if (seconds >= 0 && route.Count > untimed.Count + 2 && Plausibility.IsTooFast(kmFromStart[^1], seconds))
        {
            string way = Words.List(route[1..^1].Select(passed => passed.Station.Id));
            ReportNoSection(toRow, from.Station, $" The way through {way} is too long for the train's times.");
            return null;
        }

        List<PassingVisit> passes = [];
        for (int i = 1; i < route.Count - 1; i++)
        {
            Time time = new(
                from.Departure.Seconds + (int)Math.Round(Math.Max(0, seconds) * kmFromStart[i] / kmFromStart[^1])
            );
            int? track = route[i].Row?["track"].WholeNumber(0, int.MaxValue);
            passes.Add(new PassingVisit(new Visit(route[i].Station, time, time, track), route[i].Row));
        }

        Note(passes, toRow);
        return passes;
    }

    /// <summary>Logs one warning for all that was filled in.</summary>
    public void Report()
    {
        if (filledCount > 0)
        {
            string message =
                $"The train is taken to pass {firstFilled} on its way here. "
                + $"In all, {Words.Count(filledCount, "passing time")} of {Words.Count(trains.Count, "train")} "
                + $"{(filledCount == 1 ? "is" : "are")} estimated at an even speed.";
            firstCell.Warn(
                "passed-stations",
                message,
                "Where trains cross or overtake, give them rows with their real times."
            );
        }
    }

    public static void ReportNoSection(Row row, Station previous, string detail = "") =>
        row["station"]
            .Error(
                "no-section",
                $"No section joins this station to {previous}, the train's previous station.{detail}",
                Remedy
            );

    /// <summary>Adds the way to a waypoint, and the waypoint. Returns false after logging a fault.</summary>
    private bool Extend(List<UntimedRow> route, UntimedRow waypoint, Station? before)
    {
        Station from = route[^1].Station;
        if (from == waypoint.Station)
        {
            route[^1] = route.Count > 1 ? waypoint : route[^1];
            return true;
        }

        if (network.SectionBetween(from, waypoint.Station) is null)
        {
            WayBetween way = WayFrom(from, waypoint.Station);

            // A way back through the station that the train came from shows rows that are out of order.
            if (way.Passed.Length == 0 || way.Passed[0] == before)
            {
                ReportNoSection(waypoint.Row!, from, way.Doubt);
                return false;
            }

            route.AddRange(way.Passed.Select(station => new UntimedRow(station, Row: null)));
        }

        route.Add(waypoint);
        return true;
    }

    private WayBetween WayFrom(Station from, Station to)
    {
        if (!ways.TryGetValue((from, to), out WayBetween? way))
        {
            way = FindWay(from.Index, to.Index);
            ways[(from, to)] = way;
        }

        return way;
    }

    /// <summary>Any other way avoids some section of the shortest, so each section is left out in turn.</summary>
    private WayBetween FindWay(int from, int to)
    {
        if (Graph.CheapestRoute(from, to) is not List<int> shortest)
        {
            return new WayBetween([], Doubt: "");
        }

        double km = shortest.Zip(shortest.Skip(1), Graph.Cost).Sum();
        foreach ((int start, int end) in shortest.Zip(shortest.Skip(1)))
        {
            double sectionKm = Graph.Cost(start, end);
            Graph.RemoveSection(start, end);
            List<int>? rival = Graph.CheapestRoute(from, to, km * RivalFactor);
            Graph.AddSection(start, end, sectionKm);
            if (rival is not null)
            {
                return new WayBetween(
                    [],
                    $" The train could run {Apart(shortest, rival)} or {Apart(rival, shortest)}."
                );
            }
        }

        return new WayBetween([.. shortest[1..^1].Select(index => network.Stations[index])], Doubt: "");
    }

    /// <summary>Says how a way differs from another.</summary>
    private string Apart(List<int> way, List<int> other)
    {
        int[] own = [.. way.Except(other)];
        return own.Length > 0
            ? $"through {network.Stations[own[0]]}"
            : $"past {network.Stations[other.Except(way).DefaultIfEmpty(way[1]).First()]}";
    }

    private ImportGraph MakeGraph()
    {
        ImportGraph graph = new(network.Stations.Count);
        foreach (Section section in network.Sections)
        {
            graph.AddSection(section.From.Index, section.To.Index, (double)section.LengthKm);
        }

        return graph;
    }

    private void Note(List<PassingVisit> passes, Row row)
    {
        if (passes.Count == 0)
        {
            return;
        }

        if (filledCount == 0)
        {
            firstCell = row["station"];
            firstFilled = Words.List(passes.Select(pass => $"{pass.Visit.Station} at {pass.Visit.Arrival}"), most: 3);
        }

        filledCount += passes.Count;
        trains.Add(row["train"].Text);
    }

    /// <summary>
    /// The stations between two others. If there is no one way, there are none, and a doubt may say why.
    /// </summary>
    private sealed record WayBetween(Station[] Passed, string Doubt);
}

/// <summary>
/// A station on a train's way whose time is still to be found, with its row if the timetable has one.
/// </summary>
internal sealed record UntimedRow(Station Station, Row? Row);

/// <summary>A visit whose time is estimated, with its row if the timetable has one.</summary>
internal sealed record PassingVisit(Visit Visit, Row? Row);
