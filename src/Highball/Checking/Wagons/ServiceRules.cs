using Highball.Model;

namespace Highball.Checking;

/// <summary>The requests of a service that run leave at its intervals, in whatever order.</summary>
internal static class ServiceRules
{
    public static IEnumerable<Violation> Check(Scenario scenario, Plan plan)
    {
        Dictionary<string, Service?> services = scenario.Requests.ToDictionary(
            request => request.Id,
            request => request.Service
        );
        return from train in plan.Trains
            where services.GetValueOrDefault(train.Id) is not null
            orderby train.Visits[0].Departure.Seconds
            group train by services[train.Id]! into service
            from pair in service.Zip(service.Skip(1))
            let first = pair.First.Visits[0]
            let second = pair.Second.Visits[0]
            let gap = second.Departure.Seconds - first.Departure.Seconds
            where gap < service.Key.LeastSeconds || gap > service.Key.MostSeconds
            select new Violation(
                "service",
                [pair.First.Id, pair.Second.Id],
                second.Station.Id,
                first.Departure,
                second.Departure,
                $"{pair.Second} leaves at {second.Departure}, {Words.Duration(gap)} after {pair.First}; service {service.Key.Id} asks for "
                    + (
                        gap < service.Key.LeastSeconds
                            ? $"at least {Words.Duration(service.Key.LeastSeconds)}."
                            : $"at most {Words.Duration(service.Key.MostSeconds)}."
                    )
            );
    }
}
