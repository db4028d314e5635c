using Highball.Model;

namespace Highball.Locomotives;

/// <summary>A freight train, fixed or planned, with its trips in running order.</summary>
internal sealed record TrainToHaul(Train Train, Traction Traction, int[] Trips)
{
    /// <summary>The number of its tasks. A task is one locomotive's work on one trip.</summary>
    public int TaskCount => Trips.Length * Traction.Locomotives;
}
