using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>The weights and edges that have been read from a graph file so far. A vertex weighs 1 by default.</summary>
internal sealed class GraphDraft
{
    private const int MostVertices = 20_000_000;
    private const decimal MostWeight = 1e19m;

    /// <summary>Stands for a vertex that could not be read. A fault has then been logged.</summary>
    private const int UnknownVertex = -1;

    private readonly GraphText text;
    private readonly int headerRow;
    private readonly decimal[] weights;
    private readonly List<(int From, int To)> edges = [];

    /// <summary>Starts a graph from two fields of the header, at which the text must stand.</summary>
    /// <exception cref="InputException">The fields are not counts, or the vertices are too many.</exception>
    public GraphDraft(GraphText text, string vertexCountField, string edgeCountField)
    {
        if (
            !int.TryParse(vertexCountField, NumberStyles.None, CultureInfo.InvariantCulture, out int vertexCount)
            || vertexCount > MostVertices
            || !uint.TryParse(edgeCountField, NumberStyles.None, CultureInfo.InvariantCulture, out uint edgeCount)
        )
        {
            throw text.Refusal(
                "bad-number",
                "The header must count the vertices and the edges.",
                $"Write two whole numbers, the first at most {MostVertices}."
            );
        }

        this.text = text;
        headerRow = text.Row;
        weights = [.. Enumerable.Repeat(1m, vertexCount)];
        DeclaredEdges = edgeCount;
    }

    public int VertexCount => weights.Length;

    /// <summary>How many edges the header announces.</summary>
    public long DeclaredEdges { get; }

    /// <summary>How many edges have been read, counting each time that an edge is listed.</summary>
    public int ListedEdges => edges.Count;

    /// <summary>Files number their vertices from 1, and the result counts from 0.</summary>
    public int ParseVertex(string field)
    {
        bool isNumber = int.TryParse(field, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        if (isNumber && number >= 1 && number <= VertexCount)
        {
            return number - 1;
        }

        text.Error("unknown-vertex", $"There is no vertex {field}.", $"Vertices are numbered from 1 to {VertexCount}.");
        return UnknownVertex;
    }

    public void AddEdge(int one, int other)
    {
        edges.Add((one, other));
        if (one == other && one != UnknownVertex)
        {
            text.Warn(
                "loop",
                "The vertex is its own neighbour, so no independent set holds it.",
                "Remove the edge if that is not meant."
            );
        }
    }

    public void SetWeight(int vertex, string field)
    {
        bool isNumber = decimal.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal weight);
        if (!isNumber || Math.Abs(weight) > MostWeight)
        {
            text.Error("bad-number", $"{field} is not a weight.", "Write a number such as 12 or 12.5.");
        }
        else if (vertex != UnknownVertex)
        {
            weights[vertex] = weight;
        }
    }

    /// <summary>An edge that is not listed in the other direction too; null if there is none.</summary>
    public (int From, int To)? FindOneWayEdge()
    {
        long[] sortedKeys = [.. edges.Select(edge => KeyOf(edge.From, edge.To))];
        Array.Sort(sortedKeys);
        int index = edges.FindIndex(edge => sortedKeys.AsSpan().BinarySearch(KeyOf(edge.To, edge.From)) < 0);
        return index < 0 ? null : edges[index];

        long KeyOf(int from, int to) => ((long)from * VertexCount) + to;
    }

    public void WarnOfEdgeCount(int foundEdges)
    {
        string message = $"The header counts {DeclaredEdges} edges, but the file has {foundEdges}.";
        text.Faults.Warn(
            new InputFault("edge-count", text.File, message, "Check that the file is whole.") { Row = headerRow }
        );
    }

    /// <exception cref="InputException">A fault was logged.</exception>
    public GraphInput Build(string format)
    {
        text.Faults.ThrowIfErrors();
        return new GraphInput(text.File, format, weights, edges, text.Faults.Warnings);
    }
}
