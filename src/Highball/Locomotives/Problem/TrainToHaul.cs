using Highball.Model;

namespace Highball.Locomotives;

/// <summary>A freight train, fixed or planned, with its trips in running order.</summary>
internal sealed record TrainToHaul(Train Train, Traction Traction, int[] Trips)
{
    /// <summary>What is lost if the train is left unhauled.</summary>
    public required UnhauledLoad Load { get; init; }

    /// <summary>Whether it is a request or a catalogue path, and so part of the weight that has paths.</summary>
    public required bool IsPlanned { get; init; }

    /// <summary>The number of its tasks. A task is one locomotive's work on one trip.</summary>
    public int TaskCount => Trips.Length * Traction.Locomotives;
}
