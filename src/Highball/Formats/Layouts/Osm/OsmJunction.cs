using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// A piece that leaves an OpenStreetMap node: its end there, its bearing, and the way that it is part of.
/// </summary>
internal sealed record OsmBranch(int End, double Bearing, OsmWay Way);

/// <summary>
/// Turns one OpenStreetMap node into nodes of a draft. Its tags decide what it is. The bearings of its branches decide
/// only which branches lie on which side, and which are in line. A branch that leads on to no other gets an exit or a
/// buffer stop of its own.
/// </summary>
/// <param name="node">The node.</param>
/// <param name="branches">The pieces that meet at the node. There is at least one.</param>
/// <param name="isClipped">Whether a way goes on from the node to a node that the extract lacks.</param>
/// <param name="draft">Where the nodes and the guesses are added.</param>
internal sealed class OsmJunction(OsmNode node, OsmBranch[] branches, bool isClipped, LayoutDraft draft)
{
    /// <summary>If the angle between two neighbouring branches is wider than this, all branches head one way.</summary>
    private const double OneSidedDegrees = 270;

    /// <summary>Among four branches, the angle opposite the widest parts the sides if it is wider than this.</summary>
    private const double LeastOppositeDegrees = 45;

    private readonly string? railwayTag = node.Tag("railway");

    private bool IsTaggedSwitch => railwayTag == "switch";

    private bool IsTaggedCrossing => railwayTag == "railway_crossing";

    private string Id => (IsTaggedSwitch ? node.Tag("ref") : null) ?? $"n{node.Id}";

    public void AddToDraft()
    {
        if (railwayTag == "buffer_stop" && branches.Length <= 2)
        {
            foreach (OsmBranch branch in branches)
            {
                draft.AddEndNode(Id, NodeKind.BufferStop, branch.End);
            }

            return;
        }

        (OsmBranch[] smallerSide, OsmBranch[] largerSide) = Sides();
        if (smallerSide.Length == 0)
        {
            AddLooseEnds(branches);
        }
        else if (branches.Length == 2)
        {
            draft.AddJoint(Id, smallerSide[0].End, largerSide[0].End);
        }
        else if (IsTaggedCrossing || (!IsTaggedSwitch && smallerSide.Length > 1))
        {
            AddCrossing(smallerSide, largerSide);
        }
        else if (smallerSide.Length == 2 && largerSide.Length == 2)
        {
            AddSlip(smallerSide, largerSide);
        }
        else
        {
            AddSwitch(smallerSide, largerSide);
        }
    }

    private static double Turn(OsmBranch from, OsmBranch to) => Bearings.TurnBetween(from.Bearing, to.Bearing);

    private static int[] Ends(IEnumerable<OsmBranch> side) => [.. side.Select(branch => branch.End)];

    /// <summary>
    /// Parts the branches at the two widest angles between them. Each side is in anticlockwise order, so branches in
    /// the same position face each other. The smaller side is empty if all branches head one way.
    /// </summary>
    private (OsmBranch[] Smaller, OsmBranch[] Larger) Sides()
    {
        OsmBranch[] anticlockwise = [.. branches.OrderBy(branch => branch.Bearing)];
        double[] angleBefore = new double[anticlockwise.Length];
        angleBefore[0] = anticlockwise[0].Bearing - (anticlockwise[^1].Bearing - Bearings.FullTurn);
        for (int i = 1; i < anticlockwise.Length; i++)
        {
            angleBefore[i] = anticlockwise[i].Bearing - anticlockwise[i - 1].Bearing;
        }

        int[] widestFirst = [.. Enumerable.Range(0, anticlockwise.Length).OrderByDescending(i => angleBefore[i])];
        int firstCut = widestFirst[0];
        if (angleBefore[firstCut] > OneSidedDegrees)
        {
            return ([], anticlockwise);
        }

        // Where two lines cross squarely, any angle may be the widest. Opposite angles are alike, and part them evenly.
        int secondCut = widestFirst[1];
        if (anticlockwise.Length == 4)
        {
            int opposite = (firstCut + 2) % anticlockwise.Length;
            if (angleBefore[opposite] > LeastOppositeDegrees)
            {
                secondCut = opposite;
            }
        }

        int low = Math.Min(firstCut, secondCut);
        int high = Math.Max(firstCut, secondCut);
        OsmBranch[] between = anticlockwise[low..high];
        OsmBranch[] outside = [.. anticlockwise[high..], .. anticlockwise[..low]];
        return between.Length <= outside.Length ? (between, outside) : (outside, between);
    }

    /// <summary>
    /// The smaller side leads on to as many neighbouring branches of the larger, those most nearly in line.
    /// </summary>
    private void AddCrossing(OsmBranch[] smallerSide, OsmBranch[] largerSide)
    {
        IEnumerable<int> offsets = Enumerable.Range(0, largerSide.Length - smallerSide.Length + 1);
        int bestOffset = offsets.MinBy(offset => smallerSide.Zip(largerSide.Skip(offset), Turn).Sum());
        OsmBranch[] facing = largerSide[bestOffset..(bestOffset + smallerSide.Length)];
        NodeKind kind = smallerSide.Length == 1 ? NodeKind.Joint : NodeKind.Crossing;
        draft.AddNode(new LayoutNode(Id, kind, Ends(smallerSide), Ends(facing)));
        if (!IsTaggedCrossing)
        {
            draft.Guess(
                "guessed-crossing",
                $"Node {node.Id} has {branches.Length} tracks and no tag for that. It is taken for a flat crossing."
            );
        }

        AddLooseEnds([.. largerSide.Except(facing)]);
    }

    private void AddSlip(OsmBranch[] sideA, OsmBranch[] sideB)
    {
        // A single slip's curve leads from the first branch of side A to the second of side B. It gets the gentler one.
        if (Turn(sideA[1], sideB[0]) < Turn(sideA[0], sideB[1]))
        {
            (sideA, sideB) = (sideB, sideA);
        }

        string? type = node.Tag("railway:switch");
        AddDivergingNode(type == "single_slip" ? NodeKind.SingleSlip : NodeKind.DoubleSlip, sideA, sideB);
        if (type == "single_slip")
        {
            draft.Guess(
                "guessed-slip",
                $"The single slip at node {node.Id} is taken to have the gentler of its two curves, between ways "
                    + $"{sideA[0].Way.Id} and {sideB[1].Way.Id}."
            );
        }
        else if (type != "double_slip")
        {
            draft.Guess(
                "guessed-slip",
                $"The switch at node {node.Id} has four tracks and no slip tag. It is taken for a double slip."
            );
        }
    }

    private void AddSwitch(OsmBranch[] toeSide, OsmBranch[] heelSide)
    {
        OsmBranch[] straightestFirst = [.. heelSide.OrderBy(branch => Turn(toeSide[0], branch))];
        AddDivergingNode(NodeKind.Switch, toeSide, straightestFirst);

        string? type = node.Tag("railway:switch");
        bool isTaggedSlip = type is "single_slip" or "double_slip";
        bool hasTooManyBranches = branches.Length > 3 && type != "three_way";
        if (!IsTaggedSwitch || isTaggedSlip || hasTooManyBranches)
        {
            draft.Guess(
                "guessed-switch",
                $"Node {node.Id} has {branches.Length} tracks, which its tags don't match. It is taken for a switch."
            );
        }
    }

    private void AddDivergingNode(NodeKind kind, OsmBranch[] sideA, OsmBranch[] sideB)
    {
        double? divergingKmh = node.TagAsKmh("railway:maxspeed:diverging");
        draft.AddNode(new LayoutNode(Id, kind, Ends(sideA), Ends(sideB)) { DivergingKmh = divergingKmh });
        if (node.TagAsKmh("railway:maxspeed:straight") is double straightKmh)
        {
            foreach ((OsmBranch before, OsmBranch after) in sideA.Zip(sideB))
            {
                NoteStraightLimit(before, straightKmh);
                NoteStraightLimit(after, straightKmh);
                draft.LimitAtSwitch(after.End, straightKmh);
            }
        }
    }

    private void NoteStraightLimit(OsmBranch branch, double kmh)
    {
        TrackPiece piece = draft.PieceAt(branch.End);
        piece.StraightKmh = Math.Min(kmh, piece.StraightKmh ?? kmh);
    }

    private void AddLooseEnds(OsmBranch[] looseBranches)
    {
        if (branches.Length > 1 && looseBranches.Length > 0)
        {
            string ways = Words.List(looseBranches.Select(branch => $"way {branch.Way.Id}"));
            draft.Guess(
                "guessed-gap",
                $"At node {node.Id}, no track carries on from {ways}. That is taken to be outside the extract."
            );
        }

        foreach (OsmBranch branch in looseBranches)
        {
            AddLooseEnd(branch);
        }
    }

    /// <summary>Where nothing shows that the track goes on, a line is guessed to go on and a siding to end.</summary>
    private void AddLooseEnd(OsmBranch branch)
    {
        bool isKnownToGoOn = isClipped || IsTaggedSwitch || IsTaggedCrossing || branches.Length > 1;
        bool isExit = isKnownToGoOn || branch.Way.Tag("service") is null or "crossover";
        draft.AddEndNode(Id, isExit ? NodeKind.Exit : NodeKind.BufferStop, branch.End);
        if (!isKnownToGoOn)
        {
            string guess = isExit ? "be an exit" : "have one";
            draft.Guess(
                "guessed-end",
                $"Way {branch.Way.Id} ends at node {node.Id} with no buffer stop. It is taken to {guess}."
            );
        }

        if (isExit)
        {
            KeepToPreferredDirection(branch);
        }
    }

    /// <summary>
    /// A track that ends in an exit is used only in its preferred direction, unless both are regular.
    /// </summary>
    private void KeepToPreferredDirection(OsmBranch exit)
    {
        TrackPiece piece = draft.PieceAt(exit.End);
        string? preferred = exit.Way.Tag("railway:preferred_direction");
        bool areBothRegular = exit.Way.Tag("railway:bidirectional") == "regular";
        if (preferred is "forward" or "backward" && !areBothRegular && piece.Direction == Direction.Both)
        {
            piece.Direction = preferred == "forward" ? Direction.Forward : Direction.Backward;
            draft.Guess(
                "guessed-direction",
                $"The exit at node {node.Id} is taken to be used only in the preferred direction of way {exit.Way.Id}."
            );
        }
    }
}
