using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Turns the speed changes of one profile of railML 2 into limits on pieces. A limit holds up to the next change, on
/// whichever track that is. Where two tracks merge, the limit of the straight track holds. Everything here is for a
/// piece in one direction, which has the number of its entry.
/// </summary>
internal sealed class RailMl2SpeedChanges(LayoutDraft draft, ProfileRole role)
{
    private readonly Dictionary<int, List<SpeedChange>> changesByEntry = [];
    private readonly Dictionary<int, double> kmhOnEntering = [];

    /// <param name="piece">The index of the piece that the change is on.</param>
    /// <param name="position">The metres from the piece's first end.</param>
    /// <param name="direction">Forward or backward.</param>
    /// <param name="kmh">The new limit; null if a limit ends here.</param>
    public void Add(int piece, double position, Direction direction, double? kmh)
    {
        bool isForward = direction == Direction.Forward;
        int entry = isForward ? EndNumbers.First(piece) : EndNumbers.Second(piece);
        double metresFromEntry = isForward ? position : draft.Pieces[piece].Metres - position;
        changesByEntry.TryAdd(entry, []);
        changesByEntry[entry].Add(new SpeedChange(metresFromEntry, kmh));
    }

    /// <summary>The draft must have all its switches and joints by now.</summary>
    public void AddLimitsToPieces()
    {
        CarryLimitsOnward();
        for (int piece = 0; piece < draft.Pieces.Count; piece++)
        {
            SpeedLimit[] limits = [.. LimitsAlong(EndNumbers.First(piece)), .. LimitsAlong(EndNumbers.Second(piece))];
            RailMlSpeeds.AddLimits(draft.Pieces[piece], limits, role);
        }
    }

    private void CarryLimitsOnward()
    {
        ILookup<int, int> heirsByEntry = FindHeirs();
        Stack<int> pending = new(changesByEntry.Keys);
        while (pending.TryPop(out int entry))
        {
            if (ChangesAlong(entry)[^1].Kmh is not double kmhOnLeaving)
            {
                continue;
            }

            foreach (int heir in heirsByEntry[entry])
            {
                if (kmhOnLeaving < kmhOnEntering.GetValueOrDefault(heir, double.MaxValue))
                {
                    kmhOnEntering[heir] = kmhOnLeaving;
                    pending.Push(heir);
                }
            }
        }
    }

    /// <summary>
    /// For each entry, the entries that inherit its last limit: those that it is the straightest way to.
    /// </summary>
    private ILookup<int, int> FindHeirs()
    {
        List<PieceTransition> transitions = [];
        foreach ((int oneEnd, int otherEnd, bool diverges) in draft.Nodes.SelectMany(node => node.Pairs))
        {
            transitions.Add(new PieceTransition(EndNumbers.Opposite(oneEnd), otherEnd, diverges));
            transitions.Add(new PieceTransition(EndNumbers.Opposite(otherEnd), oneEnd, diverges));
        }

        IEnumerable<PieceTransition> straightest = transitions
            .GroupBy(transition => transition.ToEntry)
            .Select(merging => merging.MinBy(transition => transition.Diverges));
        return straightest.ToLookup(transition => transition.FromEntry, transition => transition.ToEntry);
    }

    /// <summary>The changes that a train meets on a piece, starting with the limit under which it enters.</summary>
    private SpeedChange[] ChangesAlong(int entry)
    {
        SpeedChange onEntering = new(0, kmhOnEntering.TryGetValue(entry, out double kmh) ? kmh : null);
        List<SpeedChange> changes = changesByEntry.GetValueOrDefault(entry, []);
        return [onEntering, .. changes.OrderBy(change => change.MetresFromEntry)];
    }

    private IEnumerable<SpeedLimit> LimitsAlong(int entry)
    {
        // Many files give limits for one direction only. So a direction that has no change of its own on a piece also
        // keeps the limits of the other direction. A limit that only lowers another is meant for its own direction.
        bool hasOpposingChanges = changesByEntry.ContainsKey(EndNumbers.Opposite(entry));
        bool isOneWay = hasOpposingChanges || role == ProfileRole.Lowering;
        Direction direction = isOneWay ? Track.DirectionOf(entry) : Direction.Both;

        TrackPiece piece = draft.PieceAt(entry);
        SpeedChange[] changes = ChangesAlong(entry);
        for (int i = 0; i < changes.Length; i++)
        {
            double start = changes[i].MetresFromEntry;
            double end = i + 1 < changes.Length ? changes[i + 1].MetresFromEntry : piece.Metres;
            if (changes[i].Kmh is not double kmh || start >= end)
            {
                continue;
            }

            yield return EndNumbers.IsFirst(entry)
                ? new SpeedLimit(start, end, kmh, direction)
                : new SpeedLimit(piece.Metres - end, piece.Metres - start, kmh, direction);
        }
    }

    private readonly record struct SpeedChange(double MetresFromEntry, double? Kmh);

    /// <summary>A train's step through a node, from one piece to the next.</summary>
    private readonly record struct PieceTransition(int FromEntry, int ToEntry, bool Diverges);
}
