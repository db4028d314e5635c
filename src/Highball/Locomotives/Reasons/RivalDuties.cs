using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>What the locomotives that may haul an unhauled trip do instead.</summary>
/// <param name="Trip">The trip.</param>
/// <param name="Duties">Each busy locomotive with the train that it is needed for, the nearest first.</param>
/// <param name="Free">How many locomotives would have time for the trip, by the least times of empty runs.</param>
internal sealed record TripRivals(int Trip, List<string> Duties, int Free);

/// <summary>Finds the trains of a plan that keep a given fleet from hauling another train.</summary>
internal sealed class RivalDuties(RosterProblem problem, List<TripSequence> sequences)
{
    private readonly Dictionary<int, int[]> tripsByStart = sequences
        .Where(sequence => sequence.Start != Trip.None)
        .ToDictionary(sequence => sequence.Start, sequence => sequence.Trips);

    /// <summary>
    /// The soonest that a locomotive can leave a station with a train, after a trip or from its start.
    /// </summary>
    public int ReadyAt(int station, LocomotiveType type, int tripBefore) =>
        type.Territory.EarliestArrivals[tripBefore][type.Territory.TerminalAt[station]] + problem.Turnaround;

    public TripRivals Of(int trip)
    {
        List<(int Start, int Rival)> busy = [];
        int free = 0;
        foreach (LocomotiveType type in problem.TypesFor(trip))
        {
            foreach (int start in type.Locomotives.Select(problem.StartOf))
            {
                int rival = RivalOf(trip, type, start);
                if (rival == Trip.None)
                {
                    free++;
                }
                else if (rival != start)
                {
                    busy.Add((start, rival));
                }
            }
        }

        IEnumerable<string> duties = busy.OrderBy(duty => Remoteness(problem.Trips[duty.Rival], problem.Trips[trip]))
            .Select(duty => $"{problem.LocomotiveOf(duty.Start).Id} for {problem.TrainOf(duty.Rival).Train}");
        return new TripRivals(trip, [.. duties], free);
    }

    /// <summary>Rivals at the trip's own station come first, and then those that are nearest in time.</summary>
    private static (bool IsElsewhere, int Seconds) Remoteness(Trip rival, Trip trip) =>
        (rival.From != trip.From && rival.To != trip.From, Math.Abs(rival.Departure - trip.Departure));

    /// <summary>
    /// The trip of a roster, or its start, that leaves no time for another trip; none if there is time.
    /// </summary>
    private int RivalOf(int trip, LocomotiveType type, int start)
    {
        int[] trips = tripsByStart.GetValueOrDefault(start) ?? [];
        int position = SortedNumbers.FirstAtLeast(trips, trip);
        int before = position == 0 ? start : trips[position - 1];
        if (!IsInTime(type, before, trip))
        {
            return before;
        }

        return position < trips.Length && !IsInTime(type, trip, trips[position]) ? trips[position] : Trip.None;
    }

    private bool IsInTime(LocomotiveType type, int before, int after) =>
        ReadyAt(problem.Trips[after].From, type, before) <= problem.Trips[after].Departure;
}
