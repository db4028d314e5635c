using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a graph in DIMACS, weighted DIMACS, PACE or METIS format, told apart by its content.</summary>
internal sealed class GraphFile
{
    private const int MostVertices = 20_000_000;

    private readonly string file;
    private readonly FaultLog faults = new();
    private readonly List<(int, int)> edges = [];
    private readonly IEnumerator<string> lines;
    private decimal[] weights = [];
    private string[] words = [];
    private int row;

    private GraphFile(string file, IEnumerable<string> lines) =>
        (this.file, this.lines) = (file, lines.GetEnumerator());

    /// <exception cref="InputException">The file can't be read, or is none of these.</exception>
    public static GraphInput Read(string file)
    {
        try
        {
            GraphFile reader = new(file, File.ReadLines(file));
            using (reader.lines)
            {
                return reader.Read();
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                new InputFault(
                    "unreadable",
                    file,
                    $"It can't be read: {e.Message}",
                    "Name a graph file that you may read."
                )
            );
        }
    }

    private GraphInput Read()
    {
        while (NextLine() && words.Length == 0) { }

        string format = words switch
        {
            ["p", _, _, _] => ReadEdgeList(),
            [[>= '0' and <= '9', ..], _, ..] and { Length: <= 4 } => ReadMetis(),
            _ => throw new InputException(
                Fault(
                    "unknown-format",
                    "This is not the header of a graph.",
                    "DIMACS and PACE files start with a line such as \"p edge 5 7\", and METIS files with one such as \"5 7\"."
                )
            ),
        };
        faults.ThrowIfErrors();
        return new(file, format, weights, edges, faults.Warnings);
    }

    /// <summary>Moves to the next line that is not a comment.</summary>
    private bool NextLine()
    {
        for (words = []; lines.MoveNext(); )
        {
            row++;
            words = lines.Current.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words is not [['c' or '%' or '#', ..], ..])
            {
                return true;
            }
        }

        words = [];
        return false;
    }

    private string ReadEdgeList()
    {
        (string format, int headerRow) = (words[1] is "edge" or "edges" or "col" or "clq" ? "dimacs" : "pace", row);
        long declared = Start(words[2], words[3]);
        while (NextLine())
        {
            switch (words)
            {
                case []:
                    break;
                case ["n" or "v", string vertex, string weight]:
                    format = "dimacs-weighted";
                    SetWeight(Vertex(vertex), weight);
                    break;
                case ["e", _, _] or [[>= '0' and <= '9', ..], _]:
                    AddEdge(Vertex(words[^2]), Vertex(words[^1]));
                    break;
                default:
                    faults.Error(
                        Fault(
                            "bad-line",
                            "This is neither an edge nor a weight.",
                            "Write \"e 1 2\" or \"1 2\" for an edge, and \"n 1 5\" for a weight."
                        )
                    );
                    break;
            }
        }

        // Some published files count each edge at both its ends, and some list it so.
        WarnUnless(
            edges.Count == declared || edges.Count == 2 * declared || 2 * edges.Count == declared,
            declared,
            edges.Count,
            headerRow
        );
        return format;
    }

    private string ReadMetis()
    {
        (long declared, int headerRow) = (Start(words[0], words[1]), row);
        string flags = (words.Length > 2 ? words[2] : "").PadLeft(3, '0');
        if (flags.Length > 3 || flags.Any(flag => flag is not ('0' or '1')) || words is [_, _, _, not ("0" or "1")])
        {
            throw new InputException(
                Fault(
                    "bad-line",
                    "These are not METIS options that Highball reads.",
                    "Use up to three digits 0 or 1, and one weight for each vertex."
                )
            );
        }

        (int sizes, int weighted, int stride) = (flags[0] - '0', flags[1] - '0', 1 + flags[2] - '0');
        int vertex = 0;
        for (; NextLine(); vertex++)
        {
            int listed = words.Length - sizes - weighted;
            if (vertex >= weights.Length ? words.Length > 0 : listed < 0 || listed % stride != 0)
            {
                faults.Error(
                    Fault(
                        "bad-line",
                        "The line does not fit the header.",
                        $"Give one line to each of the {weights.Length} vertices, with the weights that the header announces."
                    )
                );
            }
            else if (vertex < weights.Length)
            {
                SetWeight(vertex, weighted == 1 ? words[sizes] : "1");
                for (int i = sizes + weighted; i < words.Length; i += stride)
                {
                    AddEdge(vertex, Vertex(words[i]));
                }
            }
        }

        // Editors drop empty lines at the end, which only matters if edges or weights are missing too.
        if (vertex < weights.Length && (weighted == 1 || edges.Count != 2 * declared))
        {
            faults.Error(
                Fault(
                    "truncated",
                    $"The file ends after {vertex} of {weights.Length} vertices.",
                    "Fetch it again, or correct the header."
                )
            );
        }

        WarnUnless(edges.Count == 2 * declared, declared, edges.Count / 2, headerRow);
        return "metis";
    }

    private long Start(string vertices, string edgeCount)
    {
        if (
            !int.TryParse(vertices, NumberStyles.None, CultureInfo.InvariantCulture, out int count)
            || count > MostVertices
            || !uint.TryParse(edgeCount, NumberStyles.None, CultureInfo.InvariantCulture, out uint declared)
        )
        {
            throw new InputException(
                Fault(
                    "bad-number",
                    "The header must count the vertices and the edges.",
                    $"Write two whole numbers, the first at most {MostVertices}."
                )
            );
        }

        weights = [.. Enumerable.Repeat(1m, count)];
        return declared;
    }

    private int Vertex(string word)
    {
        if (
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
            && number >= 1
            && number <= weights.Length
        )
        {
            return number - 1;
        }

        faults.Error(
            Fault("unknown-vertex", $"There is no vertex {word}.", $"Vertices are numbered from 1 to {weights.Length}.")
        );
        return -1;
    }

    private void AddEdge(int a, int b)
    {
        edges.Add((a, b));
        if (a == b && a >= 0)
        {
            faults.Warn(
                Fault(
                    "loop",
                    "The vertex is its own neighbour, so no independent set holds it.",
                    "Remove the edge if that is not meant."
                )
            );
        }
    }

    private void SetWeight(int vertex, string word)
    {
        if (
            !decimal.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal weight)
            || Math.Abs(weight) > 1e19m
        )
        {
            faults.Error(Fault("bad-number", $"{word} is not a weight.", "Write a number such as 12 or 12.5."));
        }
        else if (vertex >= 0)
        {
            weights[vertex] = weight;
        }
    }

    private void WarnUnless(bool agrees, long declared, long found, int headerRow)
    {
        if (!agrees)
        {
            faults.Warn(
                new(
                    "edge-count",
                    file,
                    $"The header counts {declared} edges, but the file has {found}.",
                    "Check that the file is whole."
                )
                {
                    Row = headerRow,
                }
            );
        }
    }

    private InputFault Fault(string code, string message, string remedy) =>
        new(code, file, message, remedy) { Row = Math.Max(1, row), Value = string.Join(' ', words) };
}
