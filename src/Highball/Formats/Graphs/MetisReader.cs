using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads the METIS format. After a header such as <c>5 7 010</c>, each vertex has a line that lists its neighbours, so
/// each edge is listed twice. The header's three flags say whether a line starts with the vertex's size, whether the
/// vertex's weight comes next, and whether each neighbour is followed by the edge's weight. Sizes and the weights of
/// edges are ignored.
/// </summary>
internal sealed class MetisReader
{
    private const int FlagCount = 3;

    private readonly GraphText text;
    private readonly GraphDraft graph;
    private readonly bool hasVertexWeights;
    private readonly int firstNeighbourField;
    private readonly int fieldsPerNeighbour;
    private readonly List<int> rowsByVertex = [];
    private bool hasOnlyPairs = true;

    private MetisReader(GraphText text)
    {
        string[] header = text.Fields;
        this.text = text;
        graph = new GraphDraft(text, vertexCountField: header[0], edgeCountField: header[1]);

        string flags = header.ElementAtOrDefault(2) ?? "";
        string weightsPerVertex = header.ElementAtOrDefault(3) ?? "1";
        if (
            flags.Length > FlagCount
            || flags.Any(flag => flag is not ('0' or '1'))
            || weightsPerVertex is not ("0" or "1")
        )
        {
            throw text.Refusal(
                "bad-line",
                "These are not METIS options that Highball reads.",
                "Use up to three digits 0 or 1, and one weight for each vertex."
            );
        }

        flags = flags.PadLeft(FlagCount, '0');
        bool hasVertexSizes = flags[0] == '1';
        hasVertexWeights = flags[1] == '1';
        bool hasEdgeWeights = flags[2] == '1';
        firstNeighbourField = (hasVertexSizes ? 1 : 0) + (hasVertexWeights ? 1 : 0);
        fieldsPerNeighbour = hasEdgeWeights ? 2 : 1;
    }

    public static bool IsHeader(string[] fields) => fields.Length is >= 2 and <= 4 && char.IsAsciiDigit(fields[0][0]);

    /// <summary>The text must stand at the header.</summary>
    public static GraphInput Read(GraphText text) => new MetisReader(text).ReadVertices();

    private GraphInput ReadVertices()
    {
        int linesRead = 0;
        while (text.MoveToNextLine())
        {
            rowsByVertex.Add(text.Row);
            hasOnlyPairs &= text.Fields.Length is 0 or 2;
            ReadVertex(linesRead, text.Fields);
            linesRead++;
        }

        // Editors drop empty lines at the end, which only matters if edges or weights are missing too.
        bool hasAllEdges = graph.ListedEdges == 2 * graph.DeclaredEdges;
        if (linesRead < graph.VertexCount && (hasVertexWeights || !hasAllEdges))
        {
            text.Error(
                "truncated",
                $"The file ends after {linesRead} of {graph.VertexCount} vertices.",
                "Fetch it again, or correct the header."
            );
        }

        if (text.Faults.ErrorCount == 0 && graph.FindOneWayEdge() is (int from, int to))
        {
            ReportOneWayEdge(from, to);
        }
        else if (!hasAllEdges)
        {
            graph.WarnOfEdgeCount(graph.ListedEdges / 2);
        }

        return graph.Build("metis");
    }

    /// <summary>
    /// A file that lists each of its edges at one end only is still clear. Any other is no METIS file.
    /// </summary>
    private void ReportOneWayEdge(int from, int to)
    {
        InputFault fault = new(
            "asymmetric",
            text.File,
            $"Read as METIS, vertex {from + 1} has the neighbour {to + 1}, but not the other way round.",
            "List each edge at both its ends. If the lines are edges, start the file with \"p edge VERTICES EDGES\"."
        )
        {
            Row = rowsByVertex[from],
        };
        if (graph.ListedEdges == graph.DeclaredEdges && !hasOnlyPairs)
        {
            text.Faults.Warn(fault);
        }
        else
        {
            text.Faults.Error(fault);
        }
    }

    private void ReadVertex(int vertex, string[] fields)
    {
        bool isAfterLastVertex = vertex >= graph.VertexCount;
        if (isAfterLastVertex && fields.Length == 0)
        {
            return;
        }

        int neighbourFields = fields.Length - firstNeighbourField;
        if (isAfterLastVertex || neighbourFields < 0 || neighbourFields % fieldsPerNeighbour != 0)
        {
            text.Error(
                "bad-line",
                "The line does not fit the header.",
                $"Give one line to each of the {graph.VertexCount} vertices, "
                    + "with the weights that the header announces."
            );
            return;
        }

        if (hasVertexWeights)
        {
            graph.SetWeight(vertex, fields[firstNeighbourField - 1]);
        }

        for (int field = firstNeighbourField; field < fields.Length; field += fieldsPerNeighbour)
        {
            graph.AddEdge(vertex, graph.ParseVertex(fields[field]));
        }
    }
}
