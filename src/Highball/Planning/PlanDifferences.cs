using Highball.Model;

namespace Highball.Planning;

/// <summary>Lists what differs between two plans, which may be of different scenarios.</summary>
internal static class PlanDifferences
{
    /// <param name="before">The earlier plan.</param>
    /// <param name="after">The later one.</param>
    /// <param name="whyNotKept">Why an earlier train could not stay, if that is known.</param>
    public static PlanChange[] Of(Plan before, PlanResult after, Func<string, string?> whyNotKept)
    {
        Plan plan = after.Plan;
        Dictionary<string, string> reasons = after
            .Paths.Rejections.Concat(after.Paths.Unchosen)
            .ToDictionary(r => r.Request, r => r.Explanation);
        Dictionary<string, string> left = (after.Wagons?.Undelivered ?? []).ToDictionary(
            group => group.Group,
            group => group.Explanation
        );
        return
        [
            .. Trains(before, plan, TrainKind.Freight)
                .Select(change =>
                    change with
                    {
                        Why =
                            $"{(change.What == "added" ? null : whyNotKept(change.Id))} {reasons.GetValueOrDefault(change.Id)}".Trim(),
                    }
                ),
            .. before.HoldsWagons && plan.HoldsWagons
                ? Lists("group", Rides(before), Rides(plan))
                    .Select(change => change with { Why = left.GetValueOrDefault(change.Id, "") })
                : [],
            .. before.HoldsLocomotives && plan.HoldsLocomotives
                ? Trains(before, plan, TrainKind.Light).Concat(Lists("locomotive", Duties(before), Duties(plan)))
                : [],
            .. before.HoldsStations && plan.HoldsStations
                ? Lists("station", Routes(before), Routes(plan)).Where(change => change.What == "changed")
                : [],
        ];
    }

    private static IEnumerable<PlanChange> Trains(Plan before, Plan after, TrainKind kind)
    {
        (Dictionary<string, Train> old, Dictionary<string, Train> now) = (Of(before), Of(after));
        foreach (string id in now.Keys.Union(old.Keys))
        {
            (Train? a, Train? b) = (old.GetValueOrDefault(id), now.GetValueOrDefault(id));
            string? what =
                a is null ? "added"
                : b is null ? "removed"
                : !Stations(a).SequenceEqual(Stations(b)) ? "rerouted"
                : !Runs(a).SequenceEqual(Runs(b)) ? "retimed"
                : a
                    .Visits.Zip(b.Visits)
                    .Any(pair => pair.First.Track is int was && pair.Second.Track is int track && was != track)
                    ? "rerouted"
                : null;
            if (what is not null)
            {
                yield return new(kind == TrainKind.Light ? "light" : "train", id, what, Describe(a, b), Describe(b, a));
            }
        }

        Dictionary<string, Train> Of(Plan plan) =>
            plan.Trains.Where(train => train.Kind == kind).ToDictionary(train => train.Id);
    }

    private static IEnumerable<string> Stations(Train train) => train.Visits.Select(visit => visit.Station.Id);

    private static IEnumerable<(Time, Time)> Runs(Train train) =>
        train.Visits.Zip(train.Visits.Skip(1), (from, to) => (from.Departure, to.Arrival));

    /// <summary>Its ends, and the stations that the other does not pass.</summary>
    private static string Describe(Train? train, Train? other) =>
        train is null
            ? ""
            : $"{train.Visits[0].Station} {train.Visits[0].Departure} to {train.Visits[^1].Station} {train.Visits[^1].Arrival}"
                + (
                    other is not null && Stations(train).Except(Stations(other)).ToArray() is [_, ..] own
                        ? $", via {Words.List(own, 4)}"
                        : ""
                );

    private static IEnumerable<PlanChange> Lists(
        string kind,
        ILookup<string, string> before,
        ILookup<string, string> after
    ) =>
        from id in after.Select(own => own.Key).Union(before.Select(own => own.Key))
        where !before[id].SequenceEqual(after[id])
        select new PlanChange(
            kind,
            id,
            !before.Contains(id) ? "added"
                : !after.Contains(id) ? "removed"
                : "changed",
            Words.List(before[id].Except(after[id])),
            Words.List(after[id].Except(before[id]))
        );

    private static ILookup<string, string> Rides(Plan plan) =>
        plan.Carriages.ToLookup(
            ride => ride.Group,
            ride => $"{ride.Train} from {ride.From} {ride.Departure} to {ride.To} {ride.Arrival}"
        );

    private static ILookup<string, string> Duties(Plan plan) =>
        plan
            .Rosters.SelectMany(roster => roster.Duties, (roster, duty) => (roster.Locomotive, duty))
            .ToLookup(
                pair => pair.Locomotive,
                pair =>
                    $"{pair.duty.Train ?? "maintenance"} from {pair.duty.From} {pair.duty.Start}{(pair.duty.To.Id == pair.duty.From.Id ? "" : $" to {pair.duty.To}")}"
            );

    private static ILookup<string, string> Routes(Plan plan) =>
        plan
            .StationRoutes.OrderBy(route => route.Station, StringComparer.Ordinal)
            .ThenBy(route => route.Movement)
            .ToLookup(route => route.Train, route => $"{route.Station} {route.Time}: {string.Join('|', route.Tracks)}");
}
