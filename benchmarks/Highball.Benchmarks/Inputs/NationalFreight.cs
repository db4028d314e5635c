using Highball.Optimization;
using static Highball.Benchmarks.Durations;

namespace Highball.Benchmarks;

/// <summary>
/// The requests, services and wagon groups of a <see cref="NationalWeek"/>. The first five of every fifty requests are
/// a daily service. Every tenth request starts where the request before it ends, and a group changes between the two.
/// </summary>
internal sealed class NationalFreight
{
    public const int RequestsAtFullSize = 5000;

    private const int RequestsPerService = 50;
    private const int DaysPerService = 5;
    private const int RequestsPerConnection = 10;
    private const int RequestsPerHeavyTrain = 7;

    /// <summary>A connecting request is ready so long after the request that feeds it.</summary>
    private const int ConnectionSeconds = 6 * Hour;

    /// <summary>A request that stands alone is ready within the week's first six and a half days.</summary>
    private const int LatestReady = (6 * Day) + (12 * Hour);

    /// <summary>A request has an hour for each junction on its way, and these hours to spare.</summary>
    private const int SpareHours = 3;

    private readonly Rng rng;

    public NationalFreight(NationalNetwork network, int requestCount, Rng rng)
    {
        this.rng = rng;
        List<int> walk = [];
        int ready = 0;
        for (int request = 0; request < requestCount; request++)
        {
            int dayOfService = request % RequestsPerService;
            if (dayOfService == 0)
            {
                walk = network.RandomTrainWalk();
                ready = rng.Next(Day);
                AddRequest(request, walk, ready, ServiceId(request));
                AddService(request);
            }
            else if (dayOfService < DaysPerService)
            {
                ready += Day;
                AddRequest(request, walk, ready, ServiceId(request));
            }
            else if (request % RequestsPerConnection == RequestsPerConnection - 1)
            {
                int feederOrigin = walk[0];
                walk = network.RandomTrainWalk(start: walk[^1]);
                ready += ConnectionSeconds;
                AddRequest(request, walk, ready);
                AddGroup(request, feederOrigin, walk, ready);
            }
            else
            {
                walk = network.RandomTrainWalk();
                ready = rng.Next(LatestReady);
                AddRequest(request, walk, ready);
            }
        }
    }

    /// <summary>
    /// Rows of id, origin, destination, ready, due, weight, speed_kmh, length_m, service and classes.
    /// </summary>
    public List<string[]> RequestRows { get; } = [];

    /// <summary>Rows of id, min_interval_min and max_interval_min.</summary>
    public List<string[]> ServiceRows { get; } = [];

    /// <summary>Rows of id, wagons, origin, destination, trains, exchanges, ready and due.</summary>
    public List<string[]> GroupRows { get; } = [];

    private static string ServiceId(int request) => $"V{request / RequestsPerService}";

    /// <summary>A service's trains leave a day apart, give or take an hour.</summary>
    private void AddService(int firstRequest) =>
        ServiceRows.Add([ServiceId(firstRequest), $"{(Day - Hour) / Minute}", $"{(Day + Hour) / Minute}"]);

    private void AddRequest(int request, List<int> walk, int ready, string service = "")
    {
        int due = ready + ((walk.Count + SpareHours) * Hour);
        int weight = rng.Between(1, 3);
        string kmh = rng.Pick(["80", "100"]);
        string metres = rng.Pick(["550", "700"]);
        RequestRows.Add([
            $"F{request}",
            NationalNetwork.JunctionId(walk[0]),
            NationalNetwork.JunctionId(walk[^1]),
            NationalWeek.Clock(ready),
            NationalWeek.Clock(due),
            $"{weight}",
            kmh,
            metres,
            service,
            request % RequestsPerHeavyTrain == 0 ? "heavy" : "",
        ]);
    }

    /// <summary>
    /// Adds the group that changes to a request from the request before. Every other group names its trains.
    /// </summary>
    private void AddGroup(int request, int origin, List<int> walk, int ready)
    {
        if (origin == walk[^1])
        {
            return;
        }

        int wagons = rng.Between(3, 15);
        bool namesTrains = int.IsEvenInteger(request / RequestsPerConnection);
        GroupRows.Add([
            $"G{request}",
            $"{wagons}",
            NationalNetwork.JunctionId(origin),
            NationalNetwork.JunctionId(walk[^1]),
            namesTrains ? $"F{request - 1}|F{request}" : "",
            namesTrains ? NationalNetwork.JunctionId(walk[0]) : "",
            NationalWeek.Clock(ready - ConnectionSeconds),
            NationalWeek.Clock(ready + Day),
        ]);
    }
}
