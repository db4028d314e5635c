using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads what timetables, catalogues and plans have in common: a row for each train and station.</summary>
internal static class TrainRows
{
    public static TrainKind? ReadKind(IEnumerable<Row> rows, TrainKind[] choices) =>
        RowGroups.AgreedValue(rows, "kind", cell => KindInOtherWords(cell, choices) ?? cell.Choice(choices));

    /// <summary>
    /// The kind of fixed train that a word such as "freight" or "Güterzug" stands for; null for none.
    /// </summary>
    public static TrainKind? KindNamed(string word)
    {
        string key = Vocabulary.Key(word);
        foreach (TrainKind kind in (TrainKind[])[TrainKind.Passenger, TrainKind.Freight, TrainKind.Other])
        {
            if (key == EnumNames.Of(kind) || Vocabulary.Has("kind." + EnumNames.Of(kind), key))
            {
                return kind;
            }
        }

        return null;
    }

    /// <summary>
    /// Reads the row as a visit. If one of its two times is blank, the train passes at the other time. Returns null
    /// after logging a fault.
    /// </summary>
    public static Visit? ReadVisit(Row row, Network network, Settings settings)
    {
        Station? station = row["station"].Required().Station(network);
        Time? arrival = row["arrival"].Time(settings.StartDate);
        Time? departure = row["departure"].Time(settings.StartDate);
        int? track = row["track"].WholeNumber(0, int.MaxValue);
        if (row["arrival"].IsBlank && row["departure"].IsBlank)
        {
            row["departure"]
                .Error("missing-value", "Both times are empty.", "Give the arrival, the departure or both.");
        }

        arrival ??= departure;
        departure ??= arrival;
        if (station is null || arrival is null || departure is null)
        {
            return null;
        }

        return new Visit(station, arrival.Value, departure.Value, track);
    }

    /// <summary>
    /// Two successive rows at one station are one stand, from the first arrival to the last departure.
    /// </summary>
    public static Visit Join(Visit first, Visit second) =>
        new(first.Station, first.Arrival, second.Departure, second.Track ?? first.Track);

    private static TrainKind? KindInOtherWords(Cell cell, TrainKind[] choices)
    {
        bool isOwnWord = cell.IsBlank || Array.Exists(choices, choice => cell.Says(EnumNames.Of(choice)));
        return !isOwnWord && KindNamed(cell.Text) is TrainKind kind && choices.Contains(kind) ? kind : null;
    }
}
