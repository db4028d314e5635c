using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the areas that a user gives. An area may have several rows.</summary>
internal static class AreasTable
{
    public static Area[] Read(Table table, Layout layout)
    {
        Dictionary<Place, string> areas = [];
        foreach (Row row in table.Rows)
        {
            string area = row["area"].Required().Text;
            foreach (
                Place place in MovementsTable
                    .Places(row["places"].Required(), layout)
                    .Where(place => !areas.TryAdd(place, area) && areas[place] != area)
            )
            {
                row["places"]
                    .Error(
                        "duplicate-id",
                        $"{place} is already in the area {areas[place]}.",
                        "Put each place in one area."
                    );
            }
        }

        return
        [
            .. areas.GroupBy(place => place.Value, place => place.Key).Select(area => new Area(area.Key, [.. area])),
        ];
    }
}
