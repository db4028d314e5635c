using Highball.Model;

namespace Highball.Formats;

/// <summary>A track that leaves an OpenStreetMap node, heading so many degrees from east.</summary>
internal sealed record OsmLeg(int Leg, double Bearing, OsmWay Way);

/// <summary>
/// Decides what an OpenStreetMap node is by its tags, and which of its legs pair up by their bearings.
/// </summary>
internal sealed class OsmJunctions(LayoutDraft draft)
{
    private readonly List<OsmLeg> loose = [];

    /// <param name="node">The node.</param>
    /// <param name="legs">At least one.</param>
    /// <param name="isClipped">Whether a way goes on from it to a node that the extract lacks.</param>
    public void Add(OsmNode node, OsmLeg[] legs, bool isClipped)
    {
        string? tag = node.Tags.GetValueOrDefault("railway");
        loose.Clear();
        (OsmLeg[] a, OsmLeg[] b) = Sides(legs);
        if (tag == "buffer_stop" && legs.Length <= 2)
        {
            Array.ForEach(legs, leg => draft.End(IdOf(node), NodeKind.BufferStop, leg.Leg));
            return;
        }

        if (b.Length == 0)
        {
            loose.AddRange(legs);
        }
        else if (legs.Length == 2)
        {
            draft.Join(IdOf(node), a[0].Leg, b[0].Leg);
        }
        else if (tag == "railway_crossing" || (tag != "switch" && a.Length > 1))
        {
            AddCrossing(node, a, b, isTagged: tag == "railway_crossing");
        }
        else
        {
            AddSwitch(node, a, b, isTagged: tag == "switch");
        }

        if (legs.Length > 1 && loose.Count > 0)
        {
            draft.Guess(
                "guessed-gap",
                $"At node {node.Id}, no track carries on from {Words.List(loose.Select(leg => $"way {leg.Way.Id}"))}. That is taken to be outside the extract."
            );
        }

        loose.ForEach(leg => AddEnd(node, leg, isClipped || tag is "switch" or "railway_crossing" || legs.Length > 1));
    }

    private static string IdOf(OsmNode node) =>
        node.Tags.GetValueOrDefault("railway") == "switch" && node.Tags.TryGetValue("ref", out string? name)
            ? name
            : $"n{node.Id}";

    /// <summary>By how many degrees a train turns between two legs.</summary>
    private static double Turn(OsmLeg from, OsmLeg to) => Math.Abs(((to.Bearing - from.Bearing + 360) % 360) - 180);

    /// <summary>
    /// Parts the legs at the two widest angles between them, with the smaller side first. Each side is in
    /// anticlockwise order, so legs in the same position face each other. The second is empty if all head one way.
    /// </summary>
    private static (OsmLeg[] A, OsmLeg[] B) Sides(OsmLeg[] legs)
    {
        OsmLeg[] round = [.. legs.OrderBy(leg => leg.Bearing)];
        double Gap(int before) =>
            round[before].Bearing - (before == 0 ? round[^1].Bearing - 360 : round[before - 1].Bearing);
        int[] widest = [.. Enumerable.Range(0, round.Length).OrderByDescending(Gap)];
        if (Gap(widest[0]) > 270)
        {
            return (round, []);
        }

        // Where two lines cross squarely, any angle may be the widest. Opposite angles are alike, and part them evenly.
        int opposite = (widest[0] + 2) % 4;
        int second = round.Length == 4 && Gap(opposite) > 45 ? opposite : widest[1];
        (int low, int high) = (Math.Min(widest[0], second), Math.Max(widest[0], second));
        (OsmLeg[] one, OsmLeg[] other) = (round[low..high], [.. round[high..], .. round[..low]]);
        return one.Length <= other.Length ? (one, other) : (other, one);
    }

    private void AddCrossing(OsmNode node, OsmLeg[] a, OsmLeg[] b, bool isTagged)
    {
        int skipped = Enumerable.Range(0, b.Length - a.Length + 1).MinBy(skip => a.Zip(b.Skip(skip), Turn).Sum());
        OsmLeg[] facing = b[skipped..(skipped + a.Length)];
        loose.AddRange(b.Except(facing));
        draft.Add(
            new LayoutNode(
                IdOf(node),
                a.Length == 1 ? NodeKind.Joint : NodeKind.Crossing,
                [.. a.Select(leg => leg.Leg)],
                [.. facing.Select(leg => leg.Leg)]
            )
        );
        if (!isTagged)
        {
            draft.Guess(
                "guessed-crossing",
                $"Node {node.Id} has {a.Length + b.Length} legs and no tag for that. It is taken for a flat crossing."
            );
        }
    }

    private void AddSwitch(OsmNode node, OsmLeg[] a, OsmLeg[] b, bool isTagged)
    {
        string? type = node.Tags.GetValueOrDefault("railway:switch");
        NodeKind kind =
            (a.Length, b.Length) != (2, 2) ? NodeKind.Switch
            : type == "single_slip" ? NodeKind.SingleSlip
            : NodeKind.DoubleSlip;
        if (kind == NodeKind.Switch)
        {
            b = [.. b.OrderBy(leg => Turn(a[0], leg))];
        }
        else if (Turn(a[1], b[0]) < Turn(a[0], b[1]))
        {
            (a, b) = (b, a);
        }

        draft.Add(
            new LayoutNode(IdOf(node), kind, [.. a.Select(leg => leg.Leg)], [.. b.Select(leg => leg.Leg)])
            {
                DivergingKmh = OsmReader.Kmh(node.Tags.GetValueOrDefault("railway:maxspeed:diverging")),
            }
        );
        int legs = a.Length + b.Length;
        if (kind == NodeKind.SingleSlip)
        {
            draft.Guess(
                "guessed-slip",
                $"The single slip at node {node.Id} is taken to have the gentler of its two curves, between ways {a[0].Way.Id} and {b[1].Way.Id}."
            );
        }
        else if (kind == NodeKind.DoubleSlip && type != "double_slip")
        {
            draft.Guess(
                "guessed-slip",
                $"The switch at node {node.Id} has four legs and no slip tag. It is taken for a double slip."
            );
        }
        else if (
            kind == NodeKind.Switch
            && (!isTagged || type is "single_slip" or "double_slip" || (legs > 3 && type != "three_way"))
        )
        {
            draft.Guess(
                "guessed-switch",
                $"Node {node.Id} has {legs} legs, which its tags don't match. It is taken for a switch."
            );
        }
    }

    /// <summary>
    /// Lines go on beyond an extract, and sidings mostly end. A line is used in its preferred direction.
    /// </summary>
    private void AddEnd(OsmNode node, OsmLeg leg, bool goesOn)
    {
        Dictionary<string, string> tags = leg.Way.Tags;
        bool isExit = goesOn || tags.GetValueOrDefault("service") is null or "crossover";
        draft.End(IdOf(node), isExit ? NodeKind.Exit : NodeKind.BufferStop, leg.Leg);
        if (!goesOn)
        {
            draft.Guess(
                "guessed-end",
                $"Way {leg.Way.Id} ends at node {node.Id} with no buffer stop. It is taken to {(isExit ? "be an exit" : "have one")}."
            );
        }

        if (
            isExit
            && tags.GetValueOrDefault("railway:bidirectional") != "regular"
            && tags.GetValueOrDefault("railway:preferred_direction") is ("forward" or "backward") and string preferred
            && draft.Pieces[leg.Leg / 2].Direction == Direction.Both
        )
        {
            draft.Pieces[leg.Leg / 2].Direction = preferred == "forward" ? Direction.Forward : Direction.Backward;
            draft.Guess(
                "guessed-direction",
                $"The exit at node {node.Id} is taken to be used only in the preferred direction of way {leg.Way.Id}."
            );
        }
    }
}
