using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads DIMACS, PACE and plain lists of edges. After a header such as <c>p edge 5 7</c> or <c>5 7</c>, each line is an
/// edge, as <c>e 1 2</c> or <c>1 2</c>, or a vertex's weight, as <c>n 1 5</c>.
/// </summary>
internal static class EdgeListReader
{
    public static bool IsHeader(string[] fields) => fields is ["p", _, _, _];

    /// <summary>
    /// Whether a header of two counts is followed by just as many pairs as it counts edges. The text must stand at the
    /// header, and is read to its end.
    /// </summary>
    public static bool IsPlainList(GraphText text)
    {
        if (text.Fields is not [_, string edgeCountField] || !int.TryParse(edgeCountField, out int edgeCount))
        {
            return false;
        }

        int pairs = 0;
        while (text.MoveToNextLine())
        {
            if (text.Fields.Length == 2)
            {
                pairs++;
            }
            else if (text.Fields.Length > 0)
            {
                return false;
            }
        }

        return pairs == edgeCount;
    }

    /// <summary>The text must stand at the header.</summary>
    public static GraphInput Read(GraphText text)
    {
        string[] header = text.Fields;
        string format = header switch
        {
            [_, _] => "edge-list",
            [_, "edge" or "edges" or "col" or "clq", ..] => "dimacs",
            _ => "pace",
        };
        GraphDraft graph = new(text, vertexCountField: header[^2], edgeCountField: header[^1]);
        while (text.MoveToNextLine())
        {
            switch (text.Fields)
            {
                case []:
                    break;
                case ["n" or "v", string vertex, string weight]:
                    format = "dimacs-weighted";
                    graph.SetWeight(graph.ParseVertex(vertex), weight);
                    break;
                case ["e", string one, string other]:
                    graph.AddEdge(graph.ParseVertex(one), graph.ParseVertex(other));
                    break;
                case [string one, string other] when char.IsAsciiDigit(one[0]):
                    graph.AddEdge(graph.ParseVertex(one), graph.ParseVertex(other));
                    break;
                default:
                    text.Error(
                        "bad-line",
                        "This is neither an edge nor a weight.",
                        "Write \"e 1 2\" or \"1 2\" for an edge, and \"n 1 5\" for a weight."
                    );
                    break;
            }
        }

        // Some published files list each edge in both directions, and count it once.
        int listed = graph.ListedEdges;
        if (listed != graph.DeclaredEdges && (listed != 2 * graph.DeclaredEdges || graph.FindOneWayEdge() is not null))
        {
            graph.WarnOfEdgeCount(listed);
        }

        return graph.Build(format);
    }
}
