using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the areas that a user gives. An area may have several rows.</summary>
internal static class AreasTable
{
    public static Area[] Read(Table table, Layout layout)
    {
        Dictionary<Place, string> areasByPlace = [];
        foreach (Row row in table.Rows)
        {
            string area = row["area"].Required().Text;
            Cell places = row["places"].Required();
            foreach (Place place in MovementsTable.Places(places, layout))
            {
                areasByPlace.TryAdd(place, area);
                if (areasByPlace[place] != area)
                {
                    string message = $"{place} is already in the area {areasByPlace[place]}.";
                    places.Error("duplicate-id", message, "Put each place in one area.");
                }
            }
        }

        ILookup<string, Place> placesByArea = areasByPlace.ToLookup(entry => entry.Value, entry => entry.Key);
        return [.. placesByArea.Select(places => new Area(places.Key, [.. places]))];
    }
}
