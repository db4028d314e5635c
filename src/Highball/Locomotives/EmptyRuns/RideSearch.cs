using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// Finds the shortest empty run that only rides with trains, which is also called deadheading. It scans the trips in
/// order of departure, and keeps at each station the arrivals of which none is both earlier and shorter than another.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="territory">Where the locomotive may go.</param>
/// <param name="isHauled">By train: whether it is hauled, so that a locomotive can ride with it.</param>
internal sealed class RideSearch(RosterProblem problem, Territory territory, bool[] isHauled)
{
    private readonly int[] departures = Array.ConvertAll(territory.Trips, trip => problem.Trips[trip].Departure);

    // By station: the ways to be there. By trip: the way to be aboard its train already.
    private readonly Dictionary<int, List<RideLabel>> labelsAt = [];
    private readonly Dictionary<int, RideLabel> aboard = [];

    /// <summary>The rides in running order; null if there is no such run.</summary>
    public List<RosterMove>? Shortest(EmptyRunQuery query)
    {
        labelsAt.Clear();
        aboard.Clear();
        Arrive(query.From, new RideLabel(query.TripBefore, Ready: query.Window.From, Metres: 0, Previous: null));

        // The trains of the trips before and after need no turnaround, so the scan is that much wider than the window.
        int first = SortedNumbers.FirstAtLeast(departures, query.Window.From - problem.Turnaround);
        int lastDeparture = query.Window.To + problem.Turnaround;
        RideLabel? best = null;
        for (int i = first; i < departures.Length && departures[i] <= lastDeparture; i++)
        {
            int index = territory.Trips[i];
            Trip trip = problem.Trips[index];
            RideLabel? boarding = ShortestWayToBoard(index);
            if (boarding is null || !isHauled[trip.Train] || index == query.TripBefore || index == query.TripAfter)
            {
                continue;
            }

            long metres = boarding.Metres + problem.Metres[index];
            if (best is not null && metres + territory.Metres(query.To, trip.To) >= best.Metres)
            {
                continue;
            }

            RideLabel label = new(index, Ready: trip.Arrival + problem.Turnaround, metres, boarding);
            Arrive(trip.To, label);
            if (Completes(index, query))
            {
                best = label;
            }
        }

        return best is null ? null : RidesTo(best);
    }

    private bool Completes(int trip, EmptyRunQuery query) =>
        problem.Trips[trip].To == query.To
        && (problem.Trips[trip].Arrival <= query.Window.To || problem.ThroughTrips(trip).Contains(query.TripAfter));

    private RideLabel? ShortestWayToBoard(int trip)
    {
        aboard.Remove(trip, out RideLabel? best);
        if (!labelsAt.TryGetValue(problem.Trips[trip].From, out List<RideLabel>? labels))
        {
            return best;
        }

        foreach (RideLabel label in labels)
        {
            if (label.Ready <= problem.Trips[trip].Departure && (best is null || label.Metres < best.Metres))
            {
                best = label;
            }
        }

        return best;
    }

    /// <summary>
    /// Lets the locomotive stay aboard, and lets it wait at the station unless another label is as good.
    /// </summary>
    private void Arrive(int station, RideLabel label)
    {
        if (label.Trip != Trip.None)
        {
            foreach (int onward in problem.ThroughTrips(label.Trip))
            {
                aboard[onward] = label;
            }
        }

        if (!labelsAt.TryGetValue(station, out List<RideLabel>? labels))
        {
            labelsAt[station] = [label];
        }
        else if (!labels.Exists(other => other.Ready <= label.Ready && other.Metres <= label.Metres))
        {
            labels.Add(label);
        }
    }

    private List<RosterMove> RidesTo(RideLabel last)
    {
        List<RosterMove> rides = [];
        for (RideLabel label = last; label.Previous is not null; label = label.Previous)
        {
            rides.Add(RosterMove.WithTrip(label.Trip, problem));
        }

        rides.Reverse();
        return rides;
    }

    /// <summary>One way to reach a station.</summary>
    /// <param name="Trip">The trip that the locomotive arrives with, if any.</param>
    /// <param name="Ready">When the locomotive may leave with another train.</param>
    /// <param name="Metres">How far it has ridden.</param>
    /// <param name="Previous">The label from which it boarded; null at the beginning of the run.</param>
    private sealed record RideLabel(int Trip, int Ready, long Metres, RideLabel? Previous);
}
