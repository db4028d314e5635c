using Highball.Occupation;
using Highball.Paths;

namespace Highball.Wagons;

/// <summary>A timetable in which no change may break a connection or a service.</summary>
/// <param name="problem">The groups.</param>
/// <param name="loading">The schedule, and the groups that it delivers.</param>
/// <param name="mostTransit">The wagon-seconds in transit that only a needed change may exceed.</param>
internal sealed class TimetableWithWagons(WagonProblem problem, WagonSolution loading, long mostTransit) : ITimetable
{
    public WagonSolution Loading => loading;

    public Schedule Schedule => loading.Schedule;

    public ITimetable Copy() => new TimetableWithWagons(problem, loading.Copy(), mostTransit);

    public bool TrySet(CandidateTrain candidate, TimedPath path, bool isNeeded = false)
    {
        if (problem.OfDemand[candidate.Index] is not FreightTrain carrier)
        {
            return false;
        }

        (int Group, Ride[] Rides)[] aboard =
        [
            .. loading.Riders(carrier).Where(loading.IsDelivered).Select(group => (group, loading.Itinerary(group)!)),
        ];
        WagonScore before = loading.Score;
        bool isKept =
            loading.TryMake(new([(carrier, path)], aboard))
            && Array.TrueForAll(aboard, own => loading.IsDelivered(own.Group))
            && (
                isNeeded
                || loading.Score.Wagons > before.Wagons
                || loading.Score.Transit <= Math.Max(mostTransit, before.Transit)
            )
            && ServiceIntervals.Of([carrier]).All(service => ServiceIntervals.Holds(problem, loading, service));
        if (isKept)
        {
            loading.Keep();
        }

        loading.GoBack();
        return isKept;
    }
}
