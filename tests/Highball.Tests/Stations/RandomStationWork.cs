using Highball.Optimization;

namespace Highball.Tests.Stations;

/// <summary>Random calls in a random layout. Many of them are impossible, and the others crowd each other.</summary>
internal static class RandomStationWork
{
    public static StationWork Of(int seed, int calls, int mostMovements, int mostDelay)
    {
        Layout layout = RandomLayout.Of(seed);
        Rng rng = new(seed, 1);
        Call[] randomCalls = [.. Enumerable.Range(0, calls).Select(RandomCall)];
        StationSettings settings = new()
        {
            IntervalSeconds = rng.Between(1, 30),
            ReversalSeconds = 30,
            Braking = 0.3 + rng.NextDouble(),
        };
        return new StationWork("", layout, randomCalls, settings);

        Call RandomCall(int number)
        {
            List<Movement> movements = [];
            Place from = rng.Pick(layout.Places);
            int time = 20 + rng.Next(60 * calls);
            while (movements.Count < mostMovements && (movements.Count == 0 || from.Track is not null))
            {
                Place to = rng.Pick(layout.Places);
                movements.Add(
                    new Movement(movements.Count + 1, [from], [to], new Time(time))
                    {
                        IsPinned = rng.Chance(0.3),
                        MostDelay = mostDelay,
                        LeastStand = rng.Next(40),
                        MayReverse = rng.Chance(0.6),
                    }
                );
                from = to;
                time += rng.Next(400);
            }

            return new Call($"T{number}", 10 * rng.Between(1, 12), [.. movements])
            {
                Kmh = rng.Chance(0.3) ? 30 : null,
                Use = rng.Chance(0.5) ? "passenger" : null,
                Since = movements[0].Time.Seconds - rng.Next(20),
                Until = movements[^1].Time.Seconds + rng.Next(200),
            };
        }
    }
}
