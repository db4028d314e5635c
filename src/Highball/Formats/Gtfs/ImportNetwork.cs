namespace Highball.Formats;

/// <summary>The network that trips are laid onto, whether it was given or inferred.</summary>
/// <param name="Ids">The stations' ids, by number.</param>
/// <param name="Numbers">The station of each of the feed's that is on it.</param>
/// <param name="Lines">Its sections. Passing times are spread in proportion to their costs.</param>
internal sealed record ImportNetwork(string[] Ids, Dictionary<FeedStop, int> Numbers, Lines Lines)
{
    private readonly Dictionary<(int, int), List<int>?> routes = [];

    /// <summary>
    /// The trip with a time at every station that it passes: in several parts if no route joins two of its stops.
    /// </summary>
    public List<List<Passing>> Lay(FeedTrip trip, Assumptions assumptions)
    {
        List<List<(int Station, int? Arrival, int? Departure)>> parts =
        [
            [],
        ];
        foreach (FeedCall call in trip.Calls)
        {
            if (!Numbers.TryGetValue(call.Station, out int station))
            {
                continue;
            }

            if (parts[^1] is [.., var last])
            {
                if (last.Station == station)
                {
                    parts[^1][^1] = (station, last.Arrival ?? call.Arrival, call.Departure ?? last.Departure);
                    continue;
                }

                if (Route(last.Station, station) is List<int> route)
                {
                    parts[^1].AddRange(route[1..^1].Select(passed => (passed, (int?)null, (int?)null)));
                }
                else
                {
                    assumptions.Add("Where no route joins two of a trip's stops, it becomes two trains.", trip.Id);
                    parts.Add([]);
                }
            }

            parts[^1].Add((station, call.Arrival, call.Departure));
        }

        return [.. parts.Select(Timed).Where(part => part.Count > 1)];
    }

    private List<int>? Route(int from, int to) =>
        routes.TryGetValue((from, to), out List<int>? known) ? known : routes[(from, to)] = Lines.Route(from, to);

    private List<Passing> Timed(List<(int Station, int? Arrival, int? Departure)> calls)
    {
        double[] along = new double[calls.Count];
        List<Passing> timed = [];
        for (int i = 0, known = -1; i < calls.Count; i++)
        {
            along[i] = i == 0 ? 0 : along[i - 1] + Lines[calls[i - 1].Station, calls[i].Station];
            if (calls[i] is not (int station, int arrival, int departure))
            {
                continue;
            }

            for (int between = known + 1; known >= 0 && between < i; between++)
            {
                int left = calls[known].Departure!.Value;
                int time =
                    left
                    + (int)Math.Round((arrival - left) * (along[between] - along[known]) / (along[i] - along[known]));
                timed.Add(new(calls[between].Station, time, time));
            }

            timed.Add(new(station, arrival, departure));
            known = i;
        }

        return timed;
    }
}

/// <summary>A train at a station, by its number.</summary>
internal readonly record struct Passing(int Station, int Arrival, int Departure);
