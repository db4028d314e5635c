using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the stops table: the stands that requests must make between their ends.</summary>
internal static class StopsTable
{
    /// <summary>The requests with their stops, in the order of the rows.</summary>
    /// <param name="requests">The requests, with the defaults of their types.</param>
    /// <param name="requestTable">The requests table. The stops of a request with a faulty row are passed over.</param>
    /// <param name="table">The stops table; null if there is none.</param>
    /// <param name="network">The network.</param>
    /// <param name="settings">The settings, for the first day's date.</param>
    public static List<Request> AddTo(
        List<Request> requests,
        Table? requestTable,
        Table? table,
        Network network,
        Settings settings
    )
    {
        Dictionary<string, Request> requestsById = requests.ToDictionary(request => request.Id);
        HashSet<string> faultyRequests = [.. (requestTable?.Rows ?? []).Select(row => row["id"].Text)];
        faultyRequests.ExceptWith(requestsById.Keys);
        foreach (IGrouping<string, Row> rows in RowGroups.ById(table, "request"))
        {
            Request? named = requestsById.GetValueOrDefault(rows.Key);
            List<StatedStop> stops =
            [
                .. rows.Select(row => ReadStop(row, named, network, settings)).OfType<StatedStop>(),
            ];
            if (faultyRequests.Contains(rows.Key))
            {
                continue;
            }

            if (rows.First()["request"].LookUp(requestsById, "unknown-train", "request", "requests") is Request request)
            {
                CheckOrder(request, stops);
                CheckReach(request, stops, network);
                CheckWindows(request, stops);
                requestsById[request.Id] = request with { Stops = [.. stops.Select(stop => stop.Stop)] };
            }
        }

        return requests.ConvertAll(request => requestsById[request.Id]);
    }

    private static StatedStop? ReadStop(Row row, Request? request, Network network, Settings settings)
    {
        Station? station = row["station"].Required().Station(network);
        int? stand = row["stand_min"].Required().MinimumMinutesAsSeconds();
        Time? earliest = row["earliest"].TimeWithin(request, settings);
        Time? latest =
            earliest?.Seconds < TimeSpan.SecondsPerDay
                ? row["latest"].EndAfter(earliest, settings)
                : row["latest"].TimeWithin(request, settings);
        if (station is null || stand is null)
        {
            return null;
        }

        if (latest?.Seconds < earliest?.Seconds + stand)
        {
            string message =
                $"The train can't arrive at {earliest}, stand {Words.Duration(stand.Value)} and leave by then.";
            row["latest"]
                .Error("time-backwards", message, "Correct one of the three. Hours run past 24 on later days.");
        }

        CommercialStop stop = new(station, stand.Value)
        {
            Earliest = earliest,
            Latest = latest,
            Purpose = row["purpose"].OptionalText,
        };
        return new StatedStop(stop, row);
    }

    /// <summary>
    /// A stop at the place that the train has just left, or is about to end at, would send it away and back. That is
    /// taken to be meant only if the request has via stations to send it to.
    /// </summary>
    private static void CheckOrder(Request request, List<StatedStop> stops)
    {
        if (request.Via.Any(via => stops.TrueForAll(stop => stop.Stop.Station != via)))
        {
            return;
        }

        foreach ((int position, (CommercialStop stop, Row row)) in stops.Index())
        {
            if (position == 0 && stop.Station == request.Origin)
            {
                string message = $"This is the origin of {request.Id}, and stops lie between a train's ends.";
                row["station"].Error("bad-stop", message, "Remove the row, and allow for the time in ready.");
            }
            else if (position == stops.Count - 1 && stop.Station == request.Destination)
            {
                string message = $"This is the destination of {request.Id}, and stops lie between a train's ends.";
                row["station"].Error("bad-stop", message, "Remove the row, and allow for the time in due.");
            }
            else if (position > 0 && stop.Station == stops[position - 1].Stop.Station)
            {
                string message = $"Row {stops[position - 1].Row.Number} has just stopped {request.Id} here.";
                row["station"].Error("bad-stop", message, "Give one row, with the whole stand.");
            }
        }
    }

    /// <summary>
    /// A stop that no line leads to is a fault. A stop beyond a section that only this train may not use gets a
    /// warning, since the other requests can still be planned.
    /// </summary>
    private static void CheckReach(Request request, List<StatedStop> stops, Network network)
    {
        HashSet<Station> reached = Reach(request.Origin, network, section => MayUse(request, section));
        foreach ((CommercialStop stop, Row row) in stops.Where(stop => !reached.Contains(stop.Stop.Station)))
        {
            if (Reach(request.Origin, network, _ => true).Contains(stop.Station))
            {
                string message =
                    $"Every route here from {request.Origin} has a section that {request.Id} may not use, "
                    + "so it can't run.";
                const string Remedy = "Compare its needs, length and tonnes with the sections' features and limits.";
                row["station"].Warn("no-route", message, Remedy);
            }
            else
            {
                string message = $"No route leads here from {request.Origin}, the origin of {request.Id}.";
                row["station"].Error("no-route", message, "Correct the station, or add the sections that lead to it.");
            }
        }
    }

    private static void CheckWindows(Request request, List<StatedStop> stops)
    {
        const string Remedy = "Correct the time. Hours run past 24 on later days.";
        foreach ((CommercialStop stop, Row row) in stops)
        {
            if (stop.Earliest?.Seconds > request.Due.Seconds)
            {
                string message = $"{request.Id} is due at {request.Destination} by {request.Due}, so it can't run.";
                row["earliest"].Warn("outside-window", message, Remedy);
            }

            if (stop.Latest?.Seconds < request.Ready.Seconds)
            {
                string message = $"{request.Id} is not ready until {request.Ready}, so it can't run.";
                row["latest"].Warn("outside-window", message, Remedy);
            }
        }
    }

    private static bool MayUse(Request request, Section section)
    {
        bool exceedsLimit = request.LengthM > section.MaxLengthM || request.Tonnes > section.MaxTonnes;
        return !exceedsLimit && request.Needs.All(section.Features.Contains);
    }

    /// <summary>The stations that can be reached from one station over the sections that are open.</summary>
    private static HashSet<Station> Reach(Station origin, Network network, Func<Section, bool> isOpen)
    {
        HashSet<Station> reached = [origin];
        Stack<Station> unexplored = new([origin]);
        while (unexplored.TryPop(out Station? station))
        {
            foreach (Section section in network.SectionsAt(station))
            {
                if (isOpen(section) && reached.Add(section.Beyond(station)))
                {
                    unexplored.Push(section.Beyond(station));
                }
            }
        }

        return reached;
    }

    private sealed record StatedStop(CommercialStop Stop, Row Row);
}
