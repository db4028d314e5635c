namespace Highball.Tests.Support;

/// <summary>Where and when a light engine arrives, and how far it has run.</summary>
internal readonly record struct LightArrival(Station At, int Time, long Metres);

/// <summary>
/// Every run of a light engine in a <see cref="RandomFleet.Plain"/> scenario, second by second and from the rules
/// alone.
/// </summary>
/// <param name="scenario">The network and its settings.</param>
/// <param name="trains">The trains that a light engine may not overtake, nor be overtaken by.</param>
/// <param name="end">No run ends later.</param>
internal sealed class ExactLightRuns(Scenario scenario, IReadOnlyList<Train> trains, int end)
{
    private readonly Settings settings = scenario.Settings;
    private readonly Dictionary<(Haul?, Station, int), LightArrival[]> known = [];

    /// <summary>The arrivals of which none is both later and longer than another at its station.</summary>
    public LightArrival[] From(Station origin, int earliest, Haul? haul)
    {
        if (!known.TryGetValue((haul, origin, earliest), out LightArrival[]? best))
        {
            LightArrival[] all = AllArrivals(origin, earliest, haul);
            best = Array.FindAll(all, arrival =>
                !all.Any(other => other.At == arrival.At && other.Time < arrival.Time && other.Metres <= arrival.Metres)
            );
            known[(haul, origin, earliest)] = best;
        }

        return best;
    }

    private LightArrival[] AllArrivals(Station origin, int earliest, Haul? haul)
    {
        Dictionary<(Station At, int Time), long> metresTo = [];
        for (int time = earliest; time <= end; time++)
        {
            foreach (Station station in scenario.Network.Stations)
            {
                if (LeastMetresToLeave(station, time) is long metres)
                {
                    Leave(station, time, metres);
                }
            }
        }

        return [.. metresTo.Select(arrival => new LightArrival(arrival.Key.At, arrival.Key.Time, arrival.Value))];

        // The engine passes at any second, but leaves its origin and each stand only at a round time.
        long? LeastMetresToLeave(Station station, int time)
        {
            bool isRound = time % settings.RoundSeconds == 0;
            if (station == origin && isRound)
            {
                return 0;
            }

            IEnumerable<int> afterStand = Enumerable.Range(0, Math.Max(0, time - settings.MinStandSeconds + 1));
            return (isRound ? afterStand.Append(time) : [time])
                .Where(arrival => metresTo.ContainsKey((station, arrival)))
                .Min(arrival => (long?)metresTo[(station, arrival)]);
        }

        void Leave(Station station, int time, long metres)
        {
            foreach (Section section in scenario.Network.SectionsAt(station))
            {
                (Station At, int Time) arrival = (section.Beyond(station), time + RunningSeconds(station, section));
                if (haul?.Sections.Contains(section) != false && arrival.Time <= end && IsFree(station, time, arrival))
                {
                    metresTo[arrival] = Math.Min(
                        metresTo.GetValueOrDefault(arrival, long.MaxValue),
                        metres + section.Metres
                    );
                }
            }
        }
    }

    private int RunningSeconds(Station from, Section section)
    {
        TypeOnSection key = new(TypeOnSection.LightEngine, from.Id, section.Beyond(from).Id);
        decimal speed = Math.Min(section.SpeedKmh, settings.LightSpeedKmh ?? section.SpeedKmh);
        decimal bare = settings.RunningTimesByType.TryGetValue(key, out GivenRunningTime? given)
            ? given.PassPass
            : Math.Ceiling(section.LengthKm * 3600 / speed);
        return (int)Math.Ceiling(bare * (100 + settings.SupplementPercent) / 100);
    }

    private bool IsFree(Station from, int enter, (Station At, int Time) exit) =>
        trains
            .SelectMany(train => train.Visits.Zip(train.Visits.Skip(1)))
            .Where(run => run.First.Station == from && run.Second.Station == exit.At)
            .All(run => (enter - run.First.Departure.Seconds) * (exit.Time - run.Second.Arrival.Seconds) >= 0);
}
