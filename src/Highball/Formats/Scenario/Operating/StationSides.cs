using System.Text.RegularExpressions;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the sides by which sections join stations. A side may have any name, so a mistyped name would make a new side,
/// and trains would then turn there without reversing. Such names are found once all the sections are read.
/// </summary>
internal sealed partial class StationSides
{
    private const string Code = "unknown-side";
    private const int UsualSidesPerStation = 2;

    /// <summary>For each station, the first cell that names each of its sides.</summary>
    private readonly Dictionary<Station, List<Cell>> sidesByStation = [];
    private readonly Dictionary<string, int> usesByName = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The side that a cell names, spelt as the station's earlier rows spell it; null if it is blank.
    /// </summary>
    public string? Read(Station station, Cell cell)
    {
        if (cell.IsBlank)
        {
            return null;
        }

        usesByName[cell.Text] = usesByName.GetValueOrDefault(cell.Text) + 1;
        sidesByStation.TryAdd(station, []);
        foreach (Cell side in sidesByStation[station])
        {
            if (side.Says(cell.Text))
            {
                return side.Text;
            }
        }

        sidesByStation[station].Add(cell);
        return cell.Text;
    }

    /// <summary>
    /// A misspelt side is a fault. A third side of a station is rare but possible, and gets a warning.
    /// </summary>
    public void ReportUnknownSides()
    {
        foreach ((Station station, List<Cell> sides) in sidesByStation)
        {
            Cell[] rarestLast = [.. sides.OrderByDescending(side => usesByName[side.Text])];
            foreach ((int position, Cell side) in rarestLast.Index())
            {
                string[] commoner = [.. rarestLast[..position].Select(other => other.Text)];
                if (MisspellingOf(side.Text, commoner) is string meant)
                {
                    string remedy = $"Did you mean {meant}? If this is another side, give it a name less alike.";
                    side.Error(
                        Code,
                        $"No other section has this side, and {station} has one that is nearly the same.",
                        remedy
                    );
                }
                else if (position >= UsualSidesPerStation)
                {
                    side.Warn(
                        Code,
                        $"{station} also has the sides {Words.List(commoner)}, "
                            + "so trains can run between this side and each of those without reversing.",
                        "If they can't, name one of those sides here."
                    );
                }
            }
        }
    }

    /// <summary>Numbered sides and points of the compass differ by a letter or two on purpose.</summary>
    [GeneratedRegex("[0-9]|^(north|south|east|west|[nsew]|[ _-])+$|[ _-].$", RegexOptions.IgnoreCase)]
    private static partial Regex AlikeOnPurpose();

    private string? MisspellingOf(string name, string[] others) =>
        usesByName[name] > 1 || AlikeOnPurpose().IsMatch(name) ? null : Spelling.Nearest(name, others);
}
