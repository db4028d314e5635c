using Highball.Checking;
using Highball.Model;

namespace Highball.Planning;

/// <summary>The last look at a plan before anyone sees it.</summary>
internal static class Verification
{
    /// <summary>Throws unless the plan keeps every rule, and its figures are its own and within their bounds.</summary>
    public static void Vouch(
        Scenario scenario,
        Plan plan,
        PathsResult paths,
        WagonsResult? wagons = null,
        LocomotivesResult? locomotives = null
    )
    {
        Pass(Checker.Check(scenario, plan));
        Train[] freight = [.. plan.Trains.Where(train => train.Kind == TrainKind.Freight)];
        HashSet<string> running = [.. freight.Select(train => train.Id)];
        AtMost(
            paths.Weight,
            scenario.Wanted.Where(request => running.Contains(request.Id)).Sum(request => request.Weight)
        );
        AtLeast(paths.JourneySeconds, freight.Sum(train => (long)train.JourneySeconds));
        if (wagons is not null)
        {
            Dictionary<string, long> sizes = scenario.Groups.ToDictionary(
                group => group.Id,
                group => (long)group.Wagons
            );
            IGrouping<string, Carriage>[] moved = [.. plan.Carriages.GroupBy(ride => ride.Group)];
            AtMost(wagons.Delivered, moved.Sum(rides => sizes[rides.Key]));
            AtLeast(
                wagons.TransitHours,
                WagonsResult.Hours(
                    moved.Sum(rides =>
                        sizes[rides.Key] * (rides.Last().Arrival.Seconds - rides.First().Departure.Seconds)
                    )
                )
            );
            AtLeast(
                wagons.StandingHours,
                WagonsResult.Hours(plan.Connections.Sum(change => sizes[change.Group] * change.Seconds))
            );
            Require(wagons.SameItinerariesBound <= wagons.TransitHours.Value);
        }

        if (locomotives is not null)
        {
            AtLeast(locomotives.UnhauledCount, plan.UnhauledTrains.Count);
            AtLeast(locomotives.Used, plan.Rosters.Count);
            AtLeast(
                locomotives.EmptyKm,
                plan.Rosters.Sum(roster => roster.Km(Activity.Ride) + roster.Km(Activity.Light))
            );
        }
    }

    /// <summary>Throws if a bound for any timetable is above what this one reaches.</summary>
    public static int Vouch(int bound, LocomotivesResult result)
    {
        Require(bound <= result.Rosters.Count);
        return bound;
    }

    /// <summary>The same for routes through stations.</summary>
    public static void Vouch(StationsResult result)
    {
        Pass(
            LayoutRules.Check(
                result.Work,
                [.. result.Movements.Select(movement => movement.Route)],
                [.. result.UnroutedCalls.Select(call => call.Name)]
            )
        );
        AtLeast(result.DelaySeconds, result.Movements.Sum(movement => (long)movement.Delay * movement.Call.Weight));
        AtLeast(result.Unrouted, result.UnroutedCalls.Count);
    }

    public static void Pass(IReadOnlyList<Violation> violations)
    {
        if (violations is [Violation first, ..])
        {
            throw new InvalidOperationException(
                $"The plan failed its check with {Words.Count(violations.Count, "violation")}. The first is {first}"
            );
        }
    }

    private static void AtMost(Figure figure, decimal actual) =>
        Require(figure.Value == actual && actual <= figure.Bound);

    private static void AtLeast(Figure figure, decimal actual) =>
        Require(figure.Value == actual && actual >= figure.Bound);

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidOperationException("The plan's figures disagree with its trains or with their bounds.");
        }
    }
}
