using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Makes nodes of the net relations of railML 3. A relation joins the ends of two net elements, and says whether trains
/// can pass between them. Relations that share an end belong to one node.
/// </summary>
internal sealed class RailMl3Junctions(
    XElement root,
    Dictionary<string, int> pieceIndicesById,
    RailMlStates states,
    LayoutDraft draft
)
{
    public void AddToDraft()
    {
        foreach (List<NetRelation> relations in GroupByNode(ReadRelations()))
        {
            IEnumerable<NetRelation> navigable = relations.Where(relation => relation.Navigability != "None");
            NetRelation[] straightFirst = [.. navigable.OrderByDescending(relation => relation.IsStraight)];
            if (straightFirst.Length > 0)
            {
                AddNode(straightFirst);
                MarkOneWayPieces(straightFirst);
            }
        }
    }

    /// <summary>Finds the groups of relations that are linked by shared ends, by breadth-first search.</summary>
    private static IEnumerable<List<NetRelation>> GroupByNode(List<NetRelation> relations)
    {
        ILookup<int, NetRelation> relationsByEnd = relations
            .SelectMany(relation => new[] { relation.Ends.A, relation.Ends.B }, (relation, end) => (relation, end))
            .ToLookup(pair => pair.end, pair => pair.relation);
        HashSet<NetRelation> grouped = [];
        foreach (NetRelation first in relations)
        {
            if (!grouped.Add(first))
            {
                continue;
            }

            List<NetRelation> group = [first];
            for (int i = 0; i < group.Count; i++)
            {
                EndPair ends = group[i].Ends;
                foreach (NetRelation neighbour in relationsByEnd[ends.A].Concat(relationsByEnd[ends.B]))
                {
                    if (grouped.Add(neighbour))
                    {
                        group.Add(neighbour);
                    }
                }
            }

            yield return group;
        }
    }

    /// <summary>Relations between net elements of a coarser level are left out.</summary>
    private List<NetRelation> ReadRelations()
    {
        Dictionary<string, XElement> branchesByRelationId = ReadBranches();
        List<NetRelation> relations = [];
        foreach (XElement element in root.All("netRelation"))
        {
            if (PieceOf(element, "elementA") is not int pieceA || PieceOf(element, "elementB") is not int pieceB)
            {
                continue;
            }

            states.WarnUnlessInUse(element, "Relation");
            XElement? branch = branchesByRelationId.GetValueOrDefault(element.Required("id"));
            EndPair ends = new(EndOf(element, "positionOnA", pieceA), EndOf(element, "positionOnB", pieceB));
            relations.Add(new NetRelation(element, ends, branch));
        }

        return relations;

        static int EndOf(XElement relation, string attribute, int piece) =>
            relation.Number(attribute) switch
            {
                0 => EndNumbers.First(piece),
                1 => EndNumbers.Second(piece),
                _ => throw relation.Fault($"The {attribute} of this netRelation must be 0 or 1."),
            };
    }

    /// <summary>If a slip and one of its parts both name a relation, the slip's branch is taken.</summary>
    private Dictionary<string, XElement> ReadBranches()
    {
        IEnumerable<XElement> junctions = root.All("switchIS").Concat(root.All("crossing"));
        Dictionary<string, XElement> branchesByRelationId = [];
        foreach (XElement junction in junctions.OrderBy(junction => junction.Text("belongsToParent") is not null))
        {
            states.WarnUnlessInUse(junction, "Switch or crossing");
            foreach (XElement branch in junction.Elements())
            {
                if (branch.Text("netRelationRef") is string relationId)
                {
                    branchesByRelationId.TryAdd(relationId, branch);
                }
            }
        }

        return branchesByRelationId;
    }

    private int? PieceOf(XElement relation, string child) =>
        pieceIndicesById.TryGetValue(relation.First(child).Text("ref") ?? "", out int piece) ? piece : null;

    private void AddNode(NetRelation[] relations)
    {
        XElement? junction = Array.Find(relations, relation => relation.Junction is not null)?.Junction;
        string id = RailMl3Reader.NameOf(junction ?? relations[0].Element);
        IEnumerable<XElement?> diverging = relations
            .Where(relation => !relation.IsStraight)
            .Select(relation => relation.Branch);
        draft.AddNodeWithPassages(
            id,
            relations.Select(relation => relation.Ends),
            diverging.LowestKmh("branchingSpeed")
        );
    }

    /// <summary>
    /// A layout has one-way tracks, but no one-way passages. So a one-way relation makes the piece after it one-way, if
    /// no other relation of the node has that piece, and otherwise the piece before it.
    /// </summary>
    private void MarkOneWayPieces(NetRelation[] relations)
    {
        foreach (NetRelation relation in relations.Where(relation => relation.Navigability is "AB" or "BA"))
        {
            bool leadsFromA = relation.Navigability == "AB";
            int fromEnd = leadsFromA ? relation.Ends.A : relation.Ends.B;
            int toEnd = leadsFromA ? relation.Ends.B : relation.Ends.A;
            bool isOnlyWayThere = relations.Count(other => other.Ends.Has(toEnd)) == 1;
            int entry = isOnlyWayThere ? toEnd : EndNumbers.Opposite(fromEnd);
            TrackPiece piece = draft.PieceAt(entry);
            piece.Direction = Track.DirectionOf(entry);
            draft.Guess(
                "guessed-direction",
                $"Relation {relation.Element.Text("id")} is one-way, and so {piece.Id} is taken to be one-way."
            );
        }
    }

    /// <summary>A relation between two ends of pieces, with the branch of a switch or crossing that names it.</summary>
    private sealed record NetRelation(XElement Element, EndPair Ends, XElement? Branch)
    {
        public XElement? Junction => Branch?.Parent;

        /// <summary>Both, None, AB or BA.</summary>
        public string? Navigability => Element.Text("navigability");

        public bool IsStraight
        {
            get
            {
                string? branchName = Branch?.Name.LocalName;
                return branchName == "straightBranch" || branchName == $"{Junction.Text("continueCourse")}Branch";
            }
        }
    }
}
