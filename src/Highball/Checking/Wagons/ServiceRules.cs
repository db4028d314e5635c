using Highball.Model;

namespace Highball.Checking;

/// <summary>The requests of a service that run leave at its intervals, in whatever order.</summary>
internal static class ServiceRules
{
    public static IEnumerable<Violation> Check(Scenario scenario, Plan plan)
    {
        Dictionary<string, Service> serviceOf = scenario
            .Requests.Where(request => request.Service is not null)
            .ToDictionary(request => request.Id, request => request.Service!);
        IEnumerable<IGrouping<Service, Train>> services = plan
            .Trains.Where(train => serviceOf.ContainsKey(train.Id))
            .OrderBy(train => train.Visits[0].Departure.Seconds)
            .GroupBy(train => serviceOf[train.Id]);
        foreach (IGrouping<Service, Train> trains in services)
        {
            foreach ((Train first, Train second) in trains.Zip(trains.Skip(1)))
            {
                if (CheckInterval(trains.Key, first, second) is Violation violation)
                {
                    yield return violation;
                }
            }
        }
    }

    private static Violation? CheckInterval(Service service, Train first, Train second)
    {
        Time firstLeaves = first.Visits[0].Departure;
        Time secondLeaves = second.Visits[0].Departure;
        int interval = secondLeaves.Seconds - firstLeaves.Seconds;
        if (interval >= service.LeastSeconds && interval <= service.MostSeconds)
        {
            return null;
        }

        string limit =
            interval < service.LeastSeconds
                ? $"at least {Words.Duration(service.LeastSeconds)}"
                : $"at most {Words.Duration(service.MostSeconds)}";
        string message =
            $"{second} leaves at {secondLeaves}, {Words.Duration(interval)} after {first}; "
            + $"service {service.Id} asks for {limit}.";
        string place = second.Visits[0].Station.Id;
        return new Violation("service", [first.Id, second.Id], place, firstLeaves, secondLeaves, message);
    }
}
