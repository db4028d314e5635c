using Highball.Model;
using Highball.Occupation;

namespace Highball.Locomotives;

/// <summary>Writes workings out as the plan's rosters and light engines, and names what has no name yet.</summary>
internal static class RosterWriter
{
    public static (Roster[] Rosters, Train[] LightEngines) Write(RosterProblem problem, List<RealisedRoster> workings)
    {
        Scenario scenario = problem.Scenario;
        HashSet<string> taken =
        [
            .. scenario.FixedTrains.Select(train => train.Id),
            .. scenario.Wanted.Select(request => request.Id),
        ];
        Dictionary<TimedPath, string> known = [];
        if (problem.Earlier is { HasNames: true } earlier)
        {
            known = problem
                .EarlierLights.SelectMany(lights => lights)
                .ToDictionary(light => light.Path, light => light.Name);
            taken.UnionWith(
                earlier.Rosters.SelectMany(roster => roster.Duties, (_, duty) => duty.Train ?? "").Concat(known.Values)
            );
        }

        using IEnumerator<string> names = Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"light-{number}")
            .Where(name => !taken.Contains(name))
            .GetEnumerator();
        Dictionary<TimedPath, Train> engines = [];
        foreach (
            TimedPath path in workings.SelectMany(working => working.Lights).Distinct().OrderBy(path => path.Departure)
        )
        {
            string name = known.GetValueOrDefault(path) ?? (names.MoveNext() ? names.Current : "");
            engines[path] = new(name, TrainKind.Light, path.ToTrain(name, problem.Model).Visits);
        }

        workings = [.. workings.OrderBy(working => (working.Chain.Start, working.Chain.Legs[0]))];
        string[] sized = problem.IsSized
            ? EarlierRosters.Names(problem, [.. workings.Select(working => working.Chain)])
            : [];
        HashSet<TimedPath> driven = [];
        Roster[] rosters =
        [
            .. workings.Select(
                (working, index) =>
                    new Roster(
                        problem.IsSized ? sized[index] : problem.Fleet[working.Chain.Start - problem.LegCount].Id,
                        Duties(problem, working, engines, driven)
                    )
                    {
                        Type = (working.Chain.Type.Class, working.Chain.Type.Territory.Haul?.Id),
                    }
            ),
        ];
        return (rosters, [.. engines.Values]);
    }

    /// <summary>Successive legs of one train are one duty. The first locomotive on a light engine drives it.</summary>
    private static List<Duty> Duties(
        RosterProblem problem,
        RealisedRoster working,
        Dictionary<TimedPath, Train> engines,
        HashSet<TimedPath> driven
    )
    {
        IReadOnlyList<Station> stations = problem.Scenario.Network.Stations;
        List<Duty> duties = [];
        int last = Trip.None;
        foreach ((RosterMove trip, bool hauls, int depot) in working.Sequence)
        {
            (Activity activity, Train? train, Station from, Station to) =
                trip.Light is TimedPath light
                    ? (
                        driven.Add(light) ? Activity.Light : Activity.Ride,
                        engines[light],
                        engines[light].Visits[0].Station,
                        engines[light].Visits[^1].Station
                    )
                : trip.Leg == Trip.None ? (Activity.Maintenance, null, stations[depot], stations[depot])
                : (
                    hauls ? Activity.Haul : Activity.Ride,
                    problem.Trains[problem.Legs[trip.Leg].Train].Train,
                    stations[problem.Legs[trip.Leg].From],
                    stations[problem.Legs[trip.Leg].To]
                );
            Duty duty = new(activity, train?.Id, from, to, new(trip.Departure), new(trip.Arrival))
            {
                Metres = trip.Metres,
            };
            if (
                last != Trip.None
                && trip.Leg != Trip.None
                && problem.Legs[last].Next == trip.Leg
                && duties[^1].Activity == activity
            )
            {
                duties[^1] = new(activity, duty.Train, duties[^1].From, to, duties[^1].Start, duty.End)
                {
                    Metres = duties[^1].Metres + duty.Metres,
                };
            }
            else
            {
                duties.Add(duty);
            }

            last = trip.Leg;
        }

        return duties;
    }
}
