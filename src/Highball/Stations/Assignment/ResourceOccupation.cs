using Highball.Model;

namespace Highball.Stations;

/// <summary>Which call holds which resource when, for weighing routes and for giving reasons.</summary>
internal sealed class ResourceOccupation
{
    private const int BucketSeconds = 1800;

    private readonly Dictionary<(int Resource, long Bucket), List<(Call Call, long From, long To)>> holds = [];

    public void Add(CallGraph call, ScheduledMovement[] runs)
    {
        foreach ((int index, ScheduledMovement run) in runs.Index())
        {
            foreach (
                (int resource, long from, long to) in call.Holds(
                    run,
                    index + 1 < runs.Length ? runs[index + 1].Start : call.Call.Until
                )
            )
            {
                for (long bucket = from / BucketSeconds; bucket <= to / BucketSeconds; bucket++)
                {
                    (holds[(resource, bucket)] = holds.GetValueOrDefault((resource, bucket)) ?? []).Add(
                        (call.Call, from, to)
                    );
                }
            }
        }
    }

    /// <summary>The other calls that a run, with the stand that is planned after it, would meet.</summary>
    public IEnumerable<Call> InTheWay(CallGraph call, ScheduledMovement run) =>
        (
            from own in call.Holds(run, call.LeavesAfter(run.Movement))
            from bucket in Enumerable.Range(
                (int)(own.From / BucketSeconds),
                (int)((own.To / BucketSeconds) - (own.From / BucketSeconds)) + 1
            )
            from other in holds.GetValueOrDefault((own.Resource, bucket)) ?? []
            where !ReferenceEquals(other.Call, call.Call) && other.From < own.To && own.From < other.To
            select other.Call
        ).Distinct();
}
