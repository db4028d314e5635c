using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// The stages of a plan agree: each planned train is routed through the stations at the timetable's own times, and no
/// wagons are delivered on a train that can't run. Under the basic rules, a breach of these is only a warning.
/// </summary>
internal static class OnePlanRules
{
    public static IEnumerable<Violation> Check(Scenario scenario, Plan plan) =>
        [.. CheckStationTimes(scenario, plan), .. CheckWagons(scenario, plan)];

    private static IEnumerable<Violation> CheckStationTimes(Scenario scenario, Plan plan)
    {
        if (!plan.HoldsStations)
        {
            yield break;
        }

        HashSet<CallName> unrouted = [.. plan.UnroutedCalls];
        ILookup<CallName, StationRoute> routes = plan.StationRoutes.ToLookup(route => new CallName(
            route.Station,
            route.Train,
            route.Movement
        ));
        var movements =
            from site in scenario.Sites
            from call in site.Work(scenario, plan.Trains).Calls
            where !call.IsFixed
            from movement in call.Movements
            select (Name: new CallName(site.Station.Id, call.Train, movement.Number), movement.Time);
        foreach ((CallName name, Time time) in movements)
        {
            if (unrouted.Contains(name))
            {
                string message = $"{name.Train} is planned to run, but has no route through {name.Station} at {time}.";
                yield return new Violation("unrouted-train", [name.Train], name.Station, time, time, message);
            }

            foreach (StationRoute route in routes[name].Where(route => route.Time != time))
            {
                string message =
                    $"{name.Train} is at {name.Station} at {time} in the timetable, "
                    + $"but at {route.Time} in station_routes.csv.";
                yield return new Violation("one-time", [name.Train], name.Station, time, time, message);
            }
        }
    }

    private static IEnumerable<Violation> CheckWagons(Scenario scenario, Plan plan)
    {
        HashSet<string> unhauled = [.. plan.UnhauledTrains];
        ILookup<string, string> unroutedAt = plan.UnroutedCalls.ToLookup(call => call.Train, call => call.Station);
        if (!plan.HoldsWagons || (unhauled.Count == 0 && unroutedAt.Count == 0))
        {
            yield break;
        }

        ItineraryRules itineraries = new(scenario, plan);
        IEnumerable<Group> delivered = scenario.Groups.ExceptBy(plan.UndeliveredGroups, group => group.Id);
        foreach (CheckedRide ride in delivered.SelectMany(group => itineraries.Follow(group).Rides))
        {
            if (unhauled.Contains(ride.Train.Id))
            {
                yield return CannotRun("wagons-unhauled", ride, "has no locomotive");
            }
            else if (unroutedAt[ride.Train.Id].FirstOrDefault() is string station)
            {
                yield return CannotRun("wagons-unrouted", ride, $"has no route through {station}");
            }
        }
    }

    private static Violation CannotRun(string rule, CheckedRide ride, string fault)
    {
        string message = $"{ride.Group.Id} is delivered on {ride.Train}, which {fault}.";
        Visit pickUp = ride.PickUp;
        return new Violation(rule, [ride.Train.Id], pickUp.Station.Id, pickUp.Departure, ride.SetDown.Arrival, message)
        {
            Group = ride.Group.Id,
        };
    }
}
