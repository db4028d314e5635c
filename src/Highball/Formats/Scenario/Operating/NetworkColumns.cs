using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the columns of the stations and the sections that say which trains may do what there.</summary>
internal static class NetworkColumns
{
    private const int MostTonnes = 1_000_000;

    public static decimal? Tonnes(this Cell cell) => cell.Number(0, MostTonnes);

    /// <summary>A list of names, such as a section's features, with each name once.</summary>
    public static IReadOnlyList<string> DistinctItems(this Cell cell) =>
        [.. cell.Items().Select(item => item.Text).Distinct()];

    /// <summary>
    /// Reads a station's loop_length_m, which is either one length for any number of loops or a list with a length for
    /// each loop.
    /// </summary>
    /// <returns>The longest loop, and each loop of a list, longest first.</returns>
    public static (decimal? Longest, decimal[] Each) ReadLoops(Cell cell)
    {
        if (!cell.Text.Contains('|', StringComparison.Ordinal))
        {
            return (cell.Metres(), []);
        }

        decimal[] lengths = [.. cell.Items().Select(item => item.Metres()).OfType<decimal>().OrderDescending()];
        return (lengths.Length > 0 ? lengths[0] : null, lengths);
    }

    /// <summary>The cell that <see cref="ReadLoops"/> reads. A list of one loop keeps a bar at its end.</summary>
    public static object? LoopsCell(Station station) =>
        station.LoopLengthsM switch
        {
            [] => station.LoopLengthM,
            [decimal only] => $"{Words.Number(only)}|",
            _ => string.Join('|', station.LoopLengthsM.Select(Words.Number)),
        };

    /// <summary>
    /// The section with what its row says of its sides, its signalling and the trains that may use it.
    /// </summary>
    public static Section AddTo(Section section, Row row, StationSides sides) =>
        section with
        {
            FromSide = sides.Read(section.From, row["from_side"]),
            ToSide = sides.Read(section.To, row["to_side"]),
            IsOneTrain = row["one_train"].YesOrNo() ?? false,
            IsBothWays = row["both_ways"].YesOrNo() ?? false,
            Features = row["features"].DistinctItems(),
            MaxLengthM = row["max_length_m"].Metres(),
            MaxTonnes = row["max_tonnes"].Tonnes(),
        };
}
