using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a graph in DIMACS, weighted DIMACS, PACE or METIS format, or as a plain list of edges.</summary>
internal static class GraphFile
{
    /// <exception cref="InputException">The file can't be read, has faults, or is in none of these formats.</exception>
    public static GraphInput Read(string file)
    {
        try
        {
            using IEnumerator<string> lines = File.ReadLines(file).GetEnumerator();
            return Read(new GraphText(file, lines));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string message = $"The file can't be read: {e.Message}";
            throw new InputException(
                new InputFault("unreadable", file, message, "Name a graph file that you may read.")
            );
        }
    }

    private static GraphInput Read(GraphText text)
    {
        text.MoveToHeader();
        if (EdgeListReader.IsHeader(text.Fields))
        {
            return EdgeListReader.Read(text);
        }

        if (MetisReader.IsHeader(text.Fields))
        {
            return ReadMetisOrPlainList(text.Remember());
        }

        throw text.Refusal(
            "unknown-format",
            "This is not the header of a graph.",
            "DIMACS and PACE files start with a line such as \"p edge 5 7\", and METIS files with one such as \"5 7\"."
        );
    }

    /// <summary>The two have the same header. A file that is sound METIS is read as that.</summary>
    private static GraphInput ReadMetisOrPlainList(Func<GraphText> fromHeader)
    {
        if (!EdgeListReader.IsPlainList(fromHeader()))
        {
            return MetisReader.Read(fromHeader());
        }

        try
        {
            GraphInput metis = MetisReader.Read(fromHeader());
            return metis.Warnings.Count == 0 ? metis : EdgeListReader.Read(fromHeader());
        }
        catch (InputException)
        {
            return EdgeListReader.Read(fromHeader());
        }
    }
}
