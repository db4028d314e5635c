using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the DIMACS and PACE formats. After a header such as <c>p edge 5 7</c>, each line is an edge, as
/// <c>e 1 2</c> or <c>1 2</c>, or a vertex's weight, as <c>n 1 5</c>.
/// </summary>
internal static class EdgeListReader
{
    public static bool IsHeader(string[] fields) => fields is ["p", _, _, _];

    /// <summary>The text must stand at the header.</summary>
    public static GraphInput Read(GraphText text)
    {
        string[] header = text.Fields;
        string format = header[1] is "edge" or "edges" or "col" or "clq" ? "dimacs" : "pace";
        GraphDraft graph = new(text, vertexCountField: header[2], edgeCountField: header[3]);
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

        // Some published files count each edge at both its ends, and some list each edge in both directions.
        long declared = graph.DeclaredEdges;
        int listed = graph.ListedEdges;
        if (listed != declared && listed != 2 * declared && 2 * listed != declared)
        {
            graph.WarnOfEdgeCount(listed);
        }

        return graph.Build(format);
    }
}
