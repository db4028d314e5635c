using Highball.Model;
using Highball.Operations;

namespace Highball.Locomotives;

/// <summary>The part of a train's timetable that makes one trip.</summary>
/// <param name="Train">The train's position in <see cref="RosterProblem.Trains"/>.</param>
/// <param name="From">The visit from which the trip departs.</param>
/// <param name="To">The visit at which the trip arrives.</param>
/// <param name="Sections">The sections between the two visits.</param>
internal sealed record TripStretch(int Train, Visit From, Visit To, Section[] Sections)
{
    /// <summary>Splits a train at every stand that lets its locomotives change.</summary>
    public static IEnumerable<TripStretch> Split(Train train, int position, OperatingModel model)
    {
        TrainRules rules = model.RulesFor(train);
        List<Section> sections = [];
        Visit from = train.Visits[0];
        for (int i = 1; i < train.Visits.Count; i++)
        {
            Visit visit = train.Visits[i];
            sections.Add(model.Network.SectionBetween(train.Visits[i - 1].Station, visit.Station)!);
            if (i == train.Visits.Count - 1 || AllowsChange(visit, rules))
            {
                yield return new TripStretch(position, from, visit, [.. sections]);
                from = visit;
                sections.Clear();
            }
        }
    }

    public Trip ToTrip() =>
        new(Train, From.Station.Index, To.Station.Index, From.Departure.Seconds, To.Arrival.Seconds);

    private static bool AllowsChange(Visit visit, TrainRules rules) =>
        rules
            .StandAt(visit.Station, StandPurpose.LocomotiveChange)
            .IsMetBy(visit.Departure.Seconds - visit.Arrival.Seconds);
}
