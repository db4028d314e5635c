using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the junction_margins table.</summary>
internal static class JunctionMarginsTable
{
    public static IReadOnlyList<JunctionMargin> Read(Table? table, Network network)
    {
        List<JunctionMargin> margins = [];
        Dictionary<(Station Station, JunctionMove Move, JunctionMove OtherMove), int> rowsByMoves = [];
        foreach (Row row in table?.Rows ?? [])
        {
            Station? station = row["station"].Required().Station(network);
            int? seconds = row["margin_s"].Required().Seconds();
            if (station is null)
            {
                continue;
            }

            JunctionMove? first = ReadMove(row["move"].Required(), station, network);
            JunctionMove? second = ReadMove(row["other_move"].Required(), station, network);
            if (first is not JunctionMove move || second is not JunctionMove otherMove || seconds is null)
            {
                continue;
            }

            if (rowsByMoves.TryGetValue((station, move, otherMove), out int earlierRow))
            {
                string message = $"Row {earlierRow} already has these two moves at {station}.";
                row["move"].Error("duplicate-id", message, "One row serves both orders: remove one of the two.");
                continue;
            }

            rowsByMoves[(station, move, otherMove)] = row.Number;
            rowsByMoves[(station, otherMove, move)] = row.Number;
            margins.Add(new JunctionMargin(station.Id, move, otherMove, seconds.Value));
        }

        return margins.Count > 0 ? margins : Array.Empty<JunctionMargin>();
    }

    /// <summary>Splits a text such as "from X" into its direction and the rest; null if it has no such form.</summary>
    public static JunctionMove? ParseMove(string text)
    {
        string[] words = text.Split(default(char[]), count: 2, StringSplitOptions.TrimEntries);
        if (words.Length < 2)
        {
            return null;
        }

        bool isArrival = words[0].Equals("from", StringComparison.OrdinalIgnoreCase);
        bool isDeparture = words[0].Equals("to", StringComparison.OrdinalIgnoreCase);
        return isArrival || isDeparture ? new JunctionMove(isArrival, words[1]) : null;
    }

    /// <summary>
    /// Reads a move from or to a neighbour, by its id or its name. Returns null after logging a fault.
    /// </summary>
    private static JunctionMove? ReadMove(Cell cell, Station station, Network network)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        Station[] neighbours = [.. network.SectionsAt(station).Select(section => section.Beyond(station))];
        string remedy =
            neighbours.Length == 0
                ? $"No section leads to {station}: add its sections, or remove the row."
                : $"Write from or to, and then one of its neighbours, as in \"from {neighbours[0]}\". "
                    + $"They are {Words.List(neighbours.Select(neighbour => neighbour.Id))}.";
        if (ParseMove(cell.Text) is not JunctionMove move)
        {
            cell.Error("bad-move", $"This is no move at {station}.", remedy);
            return null;
        }

        Station? meant = network.FindStationByIdOrName(move.Neighbour);
        if (meant is null || !neighbours.Contains(meant))
        {
            cell.Error("bad-move", $"{move.Neighbour} is no neighbour of {station}.", remedy);
            return null;
        }

        return move with
        {
            Neighbour = meant.Id,
        };
    }
}
