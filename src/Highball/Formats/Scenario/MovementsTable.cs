using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the movements that are wanted in one layout. A train's rows are in running order.</summary>
internal sealed class MovementsTable(Layout layout, Settings settings)
{
    private readonly Place[] anyTrack = Array.FindAll(layout.Places, place => place.Track is not null);

    /// <summary>The places that a list names; none after logging a fault.</summary>
    public static Place[] Places(Cell cell, Layout layout)
    {
        List<Cell> unknown = cell.Items().FindAll(item => layout.PlacesNamed(item.Text).Length == 0);
        foreach (Cell item in unknown)
        {
            item.Error(
                "unknown-place",
                layout.TracksById.ContainsKey(item.Text)
                    ? "This is a plain track, on which no train stands."
                    : "No exit, line, platform track or stabling track has this name.",
                Spelling.Nearest(item.Text, layout.Places.Select(place => place.Id)) is string meant
                    ? $"Did you mean {meant}?"
                    : $"The layout has {Words.List(layout.Places.Select(place => place.Id), 12)}."
            );
        }

        return unknown.Count > 0 ? [] : [.. cell.Items().SelectMany(item => layout.PlacesNamed(item.Text)).Distinct()];
    }

    public Call[] Read(Table table) => [.. TrainRows.ByTrain(table, "train").SelectMany(Calls)];

    private List<Call> Calls(IGrouping<string, Row> rows)
    {
        Call train = new(
            rows.Key,
            (double?)TrainRows.Agreed(rows, "length_m", cell => cell.Number(1, 100_000))
                ?? settings.Stations.TrainMetres,
            []
        )
        {
            Kmh = (double?)TrainRows.Agreed(rows, "speed_kmh", cell => cell.Speed()),
            Use = TrainRows.Agreed(rows, "use", cell => cell.OptionalText),
            Weight = TrainRows.Agreed(rows, "weight", cell => cell.WholeNumber(1, 1000)) ?? 1,
        };
        List<List<(Row Row, Movement Movement)>> calls = [];
        foreach ((int index, Row row) in rows.Index())
        {
            Movement? before = calls is [.., [.., (_, { To: [{ Track: not null }, ..] } standing)]] ? standing : null;
            if (Read(row, index + 1, before) is not Movement movement)
            {
                return [];
            }

            if (before is null)
            {
                calls.Add([]);
            }
            else
            {
                calls[^1][^1] = (
                    calls[^1][^1].Row,
                    before with
                    {
                        To = movement.From,
                        IsPinned =
                            before.IsPinned
                            || (movement.IsPinned && !row["from"].IsBlank)
                            || movement.Route is not null,
                    }
                );
            }

            calls[^1].Add((row, movement));
        }

        return calls.ConvertAll(own =>
            train with
            {
                Movements = [.. own.Select(part => part.Movement)],
                Since = Stand(own[0], "since", -1),
                Until = Stand(own[^1], "until", 1),
            }
        );
    }

    private int Stand((Row Row, Movement Movement) end, string column, int sign)
    {
        int time = end.Movement.Time.Seconds;
        int stated = end.Row[column].Time(settings.StartDate)?.Seconds
            ?? Math.Max(0, time + (sign * settings.Stations.EndStandSeconds));
        if (sign * (stated - time) < 0)
        {
            end.Row[column]
                .Error(
                    "time-backwards",
                    $"This is {(sign < 0 ? "after" : "before")} the movement's time.",
                    "Correct one of the two."
                );
        }

        return stated;
    }

    private Movement? Read(Row row, int number, Movement? before)
    {
        Track?[] route = [.. row["route"].Items().Select(item => LayoutTables.Track(item, layout.TracksById))];
        Place[] from = Ends(row["from"], route.FirstOrDefault(), before?.To);
        Place[] to = Ends(row["to"], route.LastOrDefault(), null);
        Time? time = row["time"].Required().Time(settings.StartDate);
        if (before is not null && from.Length > 0 && (from = [.. from.Intersect(before.To)]).Length == 0)
        {
            row["from"]
                .Error(
                    "broken-chain",
                    $"The train's movement before ends on {Words.List(before.To.Select(place => place.Id), 4)}.",
                    "Name the same track, or leave the cell blank."
                );
        }

        if (time?.Seconds < before?.Time.Seconds)
        {
            row["time"]
                .Error(
                    "time-backwards",
                    $"This is before the train's previous time, {before!.Time}.",
                    "Correct it, or put the rows in running order. Hours run past 24 on later days."
                );
        }

        if (from.Length == 0 || to.Length == 0 || time is null || route.Contains(null))
        {
            return null;
        }

        Movement movement = new(number, from, to, time.Value)
        {
            Via = Places(row["via"], layout),
            IsPinned = (row["pinned"].YesOrNo() ?? false) || route.Length > 0,
            Route = route.Length == 0 ? null : [.. route.OfType<Track>()],
            MostDelay = Math.Min(
                (int?)(60 * row["max_delay_min"].Number(0, 1440)) ?? settings.Stations.MostDelay,
                Time.Horizon - time.Value.Seconds
            ),
            LeastStand = row["min_stand_min"].MinutesAsSeconds()
                ?? Math.Clamp(time.Value.Seconds - (before?.Time.Seconds ?? 0), 0, 60),
            MayReverse = row["reverses"].YesOrNo() ?? true,
        };
        if (
            movement.Via.Length > 0
            && (movement.Kind != MovementKind.Through || Array.Exists(movement.Via, place => place.Track is null))
        )
        {
            row["via"]
                .Error(
                    "bad-via",
                    "This is for the track that a train runs over from exit to exit.",
                    "Leave it blank, or give the movement a route."
                );
        }

        return movement;
    }

    /// <summary>A blank cell is the pinned route's own track, or where the train stands, or any track.</summary>
    private Place[] Ends(Cell cell, Track? pinned, Place[]? standing)
    {
        Place[] places =
            !cell.IsBlank ? Places(cell, layout)
            : pinned is not null && layout.PlaceOf(pinned) is Place own ? [own]
            : standing ?? anyTrack;
        if (places.DistinctBy(place => place.Track is null).Count() > 1 || (cell.IsBlank && places.Length == 0))
        {
            cell.Error(
                "unknown-place",
                cell.IsBlank
                    ? "A blank means any track to stand on, and the layout has none."
                    : "This names both exits and tracks.",
                "Name exits, or tracks."
            );
            return [];
        }

        return places;
    }
}
