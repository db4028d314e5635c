namespace Highball.Wagons;

/// <summary>
/// Finds the requests that would have to move later, or earlier, for an itinerary's missed connections to hold. Each
/// passes on to its own connections the shift that their slack does not take up.
/// </summary>
internal sealed class DelayCascade(WagonProblem problem, WagonSolution solution, bool isLater)
{
    private readonly Dictionary<FreightTrain, int> shifts = [];
    private readonly Queue<FreightTrain> open = [];

    /// <param name="missed">The itinerary.</param>
    /// <param name="margin">The seconds to add for conflicts.</param>
    public IEnumerable<FreightTrain> Of(Itinerary missed, int margin)
    {
        PassOn(missed, moved: null, margin);
        while (shifts.Count < WagonMoveParameters.Default.MostInCascade && open.TryDequeue(out FreightTrain? train))
        {
            foreach (Itinerary aboard in solution.DeliveriesOn(train))
            {
                PassOn(aboard, train, shifts[train]);
            }
        }

        return shifts.Keys;
    }

    /// <summary>Passes a shift on over an itinerary's connections with the moved train, or over all of them.</summary>
    private void PassOn(Itinerary itinerary, FreightTrain? moved, int shift)
    {
        foreach ((Ride inbound, Ride onward) in itinerary.Exchanges)
        {
            FreightTrain pushing = isLater ? inbound.Train : onward.Train;
            FreightTrain pushed = isLater ? onward.Train : inbound.Train;
            bool bothCall =
                solution.Serves(inbound.Train, inbound.Alight) && solution.Serves(onward.Train, onward.Board);
            if ((moved is not null && pushing != moved) || !pushed.IsRequest || !bothCall)
            {
                continue;
            }

            int slack = solution.SecondsBetween(inbound, onward) - problem.ExchangeAt(onward.From).From;
            if (shift > slack && shifts.TryAdd(pushed, shift - slack))
            {
                open.Enqueue(pushed);
            }
        }
    }
}
