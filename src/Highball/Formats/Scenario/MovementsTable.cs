using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the movements that are wanted in one layout. A train's rows are in running order. A movement that ends on a
/// track belongs to the same call as the train's next movement, which must start from that track.
/// </summary>
internal sealed class MovementsTable(Layout layout, Settings settings)
{
    /// <summary>How many of a layout's places a fault lists.</summary>
    public const int MostPlacesListed = 12;

    private const int MostTracksListed = 4;
    private const int MostWeight = 1000;

    /// <summary>
    /// With no min_stand_min, a train stands at least this long, or as long as planned if that is less.
    /// </summary>
    private const int DefaultLeastStandSeconds = 60;

    private readonly Place[] standingTracks = Array.FindAll(layout.Places, place => !IsExit(place));

    /// <summary>The places that a list names; none after logging a fault.</summary>
    public static Place[] Places(Cell cell, Layout layout)
    {
        List<Cell> items = cell.Items();
        List<Cell> unknown = items.FindAll(item => layout.PlacesNamed(item.Text).Length == 0);
        foreach (Cell item in unknown)
        {
            ReportUnknownPlace(item, layout);
        }

        if (unknown.Count > 0)
        {
            return [];
        }

        return [.. items.SelectMany(item => layout.PlacesNamed(item.Text)).Distinct()];
    }

    public Call[] Read(Table table) => [.. RowGroups.ById(table, "train").SelectMany(ReadCalls)];

    private static bool IsExit(Place place) => place.Track is null;

    private static void ReportUnknownPlace(Cell item, Layout layout)
    {
        IEnumerable<string> placeIds = layout.Places.Select(place => place.Id);
        string message = layout.TracksById.ContainsKey(item.Text)
            ? "This is a plain track, on which no train stands."
            : "No exit, line, platform track or stabling track has this name.";
        string remedy = Spelling.Nearest(item.Text, placeIds) is string meant
            ? $"Did you mean {meant}?"
            : $"The layout has {Words.List(placeIds, MostPlacesListed)}.";
        item.Error("unknown-place", message, remedy);
    }

    /// <summary>The movement onto a track, narrowed to the tracks that the next movement can start from.</summary>
    private static Movement LeadingTo(Movement previous, Movement next, Row nextRow)
    {
        bool nextPinsItsStart = (next.IsPinned && !nextRow["from"].IsBlank) || next.Route is not null;
        return previous with { To = next.From, IsPinned = previous.IsPinned || nextPinsItsStart };
    }

    /// <summary>The starts at which the previous movement can end. Logs a fault if there is none.</summary>
    private static Place[] StartsAfter(Movement previous, Place[] starts, Cell cell)
    {
        Place[] shared = [.. starts.Intersect(previous.To)];
        if (starts.Length > 0 && shared.Length == 0)
        {
            string tracks = Words.List(previous.To.Select(place => place.Id), MostTracksListed);
            cell.Error(
                "broken-chain",
                $"The train's previous movement ends on {tracks}.",
                "Name the same track, or leave the cell blank."
            );
        }

        return shared;
    }

    private static void CheckVia(Movement movement, Cell cell)
    {
        if (movement.Via.Length > 0 && (movement.Kind != MovementKind.Through || movement.Via.Any(IsExit)))
        {
            cell.Error(
                "bad-via",
                "This column is only for the track that a train runs over from exit to exit.",
                "Leave the cell blank, or give the movement a route."
            );
        }
    }

    /// <summary>One train's calls; none if a movement is faulty.</summary>
    private List<Call> ReadCalls(IGrouping<string, Row> rows)
    {
        Call train = ReadTrain(rows);
        List<List<MovementRow>> calls = [];

        // The previous movement, if it left the train standing on a track.
        Movement? previous = null;
        foreach ((int index, Row row) in rows.Index())
        {
            if (ReadMovement(row, index + 1, previous) is not Movement movement)
            {
                return [];
            }

            if (previous is null)
            {
                calls.Add([new MovementRow(row, movement)]);
            }
            else
            {
                List<MovementRow> call = calls[^1];
                call[^1] = call[^1] with { Movement = LeadingTo(previous, movement, row) };
                call.Add(new MovementRow(row, movement));
            }

            previous = IsExit(movement.To[0]) ? null : movement;
        }

        return calls.ConvertAll(call =>
            train with
            {
                Movements = [.. call.Select(part => part.Movement)],
                Since = ReadSince(call[0]),
                Until = ReadUntil(call[^1]),
            }
        );
    }

    /// <summary>What all the calls of a train share, as a call with no movements.</summary>
    private Call ReadTrain(IGrouping<string, Row> rows)
    {
        double? metres = (double?)RowGroups.AgreedValue(rows, "length_m", cell => cell.TrainMetres());
        return new Call(rows.Key, metres ?? settings.Stations.TrainMetres, [])
        {
            Kmh = (double?)RowGroups.AgreedValue(rows, "speed_kmh", cell => cell.Speed()),
            Use = RowGroups.AgreedValue(rows, "use", cell => cell.OptionalText),
            Weight = RowGroups.AgreedValue(rows, "weight", cell => cell.WholeNumber(1, MostWeight)) ?? 1,
        };
    }

    /// <summary>The second from which the train stands before the first movement of its call.</summary>
    private int ReadSince(MovementRow first)
    {
        Cell cell = first.Row["since"];
        int time = first.Movement.Time.Seconds;
        int since = cell.Time(settings.StartDate)?.Seconds ?? Math.Max(0, time - settings.Stations.EndStandSeconds);
        if (since > time)
        {
            cell.Error("time-backwards", "This is after the movement's time.", "Correct one of the two.");
        }

        return since;
    }

    /// <summary>The second until which the train stands after the last movement of its call.</summary>
    private int ReadUntil(MovementRow last)
    {
        Cell cell = last.Row["until"];
        int time = last.Movement.Time.Seconds;
        int until = cell.Time(settings.StartDate)?.Seconds ?? (time + settings.Stations.EndStandSeconds);
        if (until < time)
        {
            cell.Error("time-backwards", "This is before the movement's time.", "Correct one of the two.");
        }

        return until;
    }

    private Movement? ReadMovement(Row row, int number, Movement? previous)
    {
        Track?[] route = [.. row["route"].Items().Select(item => LayoutTables.Track(item, layout.TracksById))];
        Place[] from = ReadEnd(row["from"], route.FirstOrDefault(), previous?.To ?? standingTracks);
        Place[] to = ReadEnd(row["to"], route.LastOrDefault(), standingTracks);
        Time? time = row["time"].Required().Time(settings.StartDate);
        if (previous is not null)
        {
            from = StartsAfter(previous, from, row["from"]);
            if (time?.Seconds < previous.Time.Seconds)
            {
                TimetableTable.ReportTimeBackwards(row["time"], previous.Time);
            }
        }

        if (from.Length == 0 || to.Length == 0 || time is null || route.Contains(null))
        {
            return null;
        }

        Place[] via = Places(row["via"], layout);
        bool isPinned = row["pinned"].YesOrNo() ?? false;
        int mostDelay = row["max_delay_min"].DelayMinutesAsSeconds() ?? settings.Stations.MostDelay;
        int plannedStand = time.Value.Seconds - (previous?.Time.Seconds ?? 0);
        Movement movement = new(number, from, to, time.Value)
        {
            Via = via,
            IsPinned = isPinned || route.Length > 0,
            Route = route.Length == 0 ? null : [.. route.OfType<Track>()],
            MostDelay = Math.Min(mostDelay, Time.Horizon - time.Value.Seconds),
            LeastStand = row["min_stand_min"].MinutesAsSeconds()
                ?? Math.Clamp(plannedStand, 0, DefaultLeastStandSeconds),
            MayReverse = row["reverses"].YesOrNo() ?? true,
        };
        CheckVia(movement, row["via"]);
        return movement;
    }

    /// <summary>Reads the places at one end of a movement; none after logging a fault.</summary>
    /// <param name="cell">The cell that names the places.</param>
    /// <param name="routeEnd">The track at this end of a given route, which a blank cell stands for.</param>
    /// <param name="defaultTracks">The tracks that a blank cell stands for otherwise.</param>
    private Place[] ReadEnd(Cell cell, Track? routeEnd, Place[] defaultTracks)
    {
        const string Remedy = "Name either exits or tracks.";
        if (!cell.IsBlank)
        {
            Place[] places = Places(cell, layout);
            if (places.Any(IsExit) && !places.All(IsExit))
            {
                cell.Error("unknown-place", "The cell names both exits and tracks.", Remedy);
                return [];
            }

            return places;
        }

        if (routeEnd is not null && layout.PlaceOf(routeEnd) is Place place)
        {
            return [place];
        }

        if (defaultTracks.Length == 0)
        {
            cell.Error("unknown-place", "A blank cell means any track to stand on, and the layout has none.", Remedy);
        }

        return defaultTracks;
    }

    private sealed record MovementRow(Row Row, Movement Movement);
}
