using Highball.Model;

namespace Highball.Locomotives;

/// <summary>
/// A freight train's run between two places where locomotives can join or leave it. A given locomotive's start is a leg
/// too, of no train, that arrives at its station one turnaround before it is available.
/// </summary>
/// <param name="Train">The position in <see cref="RosterProblem.Trains"/>; <see cref="None"/> for a start.</param>
/// <param name="From">The station's index.</param>
/// <param name="To">The station's index.</param>
/// <param name="Departure">In seconds.</param>
/// <param name="Arrival">In seconds.</param>
internal readonly record struct Trip(int Train, int From, int To, int Departure, int Arrival)
{
    public const int None = -1;

    /// <summary>The train's leg before this one, or <see cref="None"/>.</summary>
    public int Previous { get; init; } = None;

    public int Next { get; init; } = None;

    public int Seconds => Arrival - Departure;
}

/// <summary>A freight train, fixed or planned, with its legs in running order.</summary>
internal sealed record TrainToHaul(Train Train, Traction Traction, int[] Legs)
{
    /// <summary>How many locomotives it needs, counted on every leg.</summary>
    public int Tasks => Legs.Length * Traction.Locomotives;

    /// <summary>The train's sections and visits from each place where locomotives can change to the next.</summary>
    public static IEnumerable<(Visit From, Visit To, Section[] Sections)> Split(Train train, Network network)
    {
        List<Section> sections = [];
        Visit from = train.Visits[0];
        for (int i = 1; i < train.Visits.Count; i++)
        {
            Visit visit = train.Visits[i];
            sections.Add(network.SectionBetween(train.Visits[i - 1].Station, visit.Station)!);
            if (i == train.Visits.Count - 1 || (visit.Station.AllowsLocoChange && visit.Departure != visit.Arrival))
            {
                yield return (from, visit, [.. sections]);
                from = visit;
                sections.Clear();
            }
        }
    }
}
