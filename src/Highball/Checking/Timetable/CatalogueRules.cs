using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// A chosen path runs as the catalogue has it, and a train on legs takes legs that exist and are its alone.
/// </summary>
internal static class CatalogueRules
{
    public static IEnumerable<Violation> CheckChosen(
        IReadOnlyList<(Train Train, CataloguePath Path)> chosen,
        Network network
    )
    {
        foreach ((Train train, CataloguePath path) in chosen)
        {
            CheckedRun[] wanted = [.. CheckedRun.Of(path.Train, network)];
            if (
                train.Visits.Count != path.Train.Visits.Count
                || !CheckedRun.Of(train, network).Select(Leg).SequenceEqual(wanted.Select(Leg))
            )
            {
                CheckedRun first = wanted.FirstOrDefault(run =>
                    !CheckedRun.Of(train, network).Select(Leg).Contains(Leg(run))
                ) ?? wanted[^1];
                yield return first.Breaks(
                    "catalogue",
                    $"{train} differs from its path in the catalogue, at or after {first} on track {first.Track}."
                );
            }
        }

        foreach (
            var options in chosen
                .Where(pair => pair.Path.OptionOf is not null)
                .GroupBy(pair => pair.Path.OptionOf, pair => pair.Train)
                .Where(group => group.Count() > 1)
        )
        {
            Visit start = options.First().Visits[0];
            yield return new(
                "option",
                [.. options.Select(train => train.Id)],
                start.Station.Id,
                start.Departure,
                start.Departure,
                $"{Words.List(options.Select(train => $"{train} (from {train.Visits[0].Station} at {train.Visits[0].Departure})"))} are all options of {options.Key}; at most one may run."
            );
        }
    }

    public static IEnumerable<Violation> CheckLegs(IEnumerable<Train> trains, Scenario scenario)
    {
        var offered = scenario
            .Catalogue.SelectMany(path => CheckedRun.Of(path.Train, scenario.Network))
            .CountBy(Leg)
            .ToDictionary();
        foreach (var users in trains.SelectMany(train => CheckedRun.Of(train, scenario.Network)).GroupBy(Leg))
        {
            int legs = offered.GetValueOrDefault(users.Key);
            if (users.Count() > legs)
            {
                CheckedRun run = users.First();
                yield return new(
                    "leg",
                    [.. users.Select(user => user.Train.Id)],
                    run.Section.ToString(),
                    run.From.Departure,
                    run.To.Arrival,
                    $"The catalogue has {Words.Count(legs, "leg")} on track {run.Track} for {Words.List(users.Select(user => user.ToString()))}; each train needs its own."
                );
            }
        }
    }

    private static (Station From, Station To, int Enters, int Leaves, int Track) Leg(CheckedRun run) =>
        (run.From.Station, run.To.Station, run.Enters, run.Leaves, run.Track);
}
