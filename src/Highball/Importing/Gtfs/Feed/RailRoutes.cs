namespace Highball.Importing;

/// <summary>A feed's routes, and which of them are run by trains.</summary>
internal sealed class RailRoutes
{
    private const long ReplacementService = 110;

    private readonly Dictionary<string, FeedRoute> routesById = [];

    /// <param name="files">The feed.</param>
    /// <param name="furtherTypes">Route types that the user says are trains too.</param>
    public RailRoutes(FeedFiles files, IReadOnlyCollection<long> furtherTypes)
    {
        foreach (FeedRow row in files.Rows("routes", "route_id", "route_type"))
        {
            string[] names = [row["route_short_name"], row["route_long_name"]];
            long type = row.Required("route_type", row.WholeNumber) ?? 0;
            bool isRail = IsRail(type) || furtherTypes.Contains(type);
            FeedRoute route = new(row["route_id"], Array.Find(names, name => name.Length > 0) ?? "", type, isRail);
            if (!routesById.TryAdd(route.Id, route) && routesById[route.Id].IsRail != isRail)
            {
                row.Error("route_id", "duplicate-id", "An earlier row has the same id, and only one of them is rail.");
            }
        }
    }

    public static void NoteLeftOut(FeedRoute route, ImportAssumptions assumptions)
    {
        string reason = route.Type == ReplacementService ? "are replacement services, mostly buses" : "are not rail";
        assumptions.Add(
            $"Routes of type {route.Type} {reason}, and are left out unless --rail-type names the type.",
            route.Name.Length > 0 ? route.Name : route.Id
        );
    }

    public FeedRoute? Find(string id) => routesById.GetValueOrDefault(id);

    /// <summary>Type 2 is rail. Of the extended types, the 100s are railways and the 300s suburban railways.</summary>
    private static bool IsRail(long type) =>
        type is (2 or (>= 100 and < 200) or (>= 300 and < 400)) and not ReplacementService;
}

/// <summary>A route in the sense of GTFS: a line that passengers know by one name.</summary>
internal sealed record FeedRoute(string Id, string Name, long Type, bool IsRail);
