using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Steps through the lines of a graph file, splits each into fields, and places faults at the current line.
/// </summary>
internal sealed class GraphText(string file, IEnumerator<string> lines)
{
    public string File => file;

    public FaultLog Faults { get; } = new();

    /// <summary>The number of the current line, from 1.</summary>
    public int Row { get; private set; }

    /// <summary>The fields of the current line; empty for a blank line, and after the last line.</summary>
    public string[] Fields { get; private set; } = [];

    /// <summary>Moves to the first line that is neither blank nor a comment.</summary>
    public void MoveToHeader()
    {
        bool hasLine = MoveToNextLine();
        while (hasLine && Fields.Length == 0)
        {
            hasLine = MoveToNextLine();
        }
    }

    /// <summary>Moves to the next line that is not a comment. False at the end of the file.</summary>
    public bool MoveToNextLine()
    {
        while (lines.MoveNext())
        {
            Row++;
            Fields = lines.Current.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            bool isComment = Fields.Length > 0 && Fields[0][0] is 'c' or '%' or '#';
            if (!isComment)
            {
                return true;
            }
        }

        Fields = [];
        return false;
    }

    /// <summary>
    /// Reads the rest of the file into memory. Each call of the result gives a new text that stands at the current
    /// line, so that a file which can be read only once can be tried in several formats.
    /// </summary>
    public Func<GraphText> Remember()
    {
        List<string> rest = [];
        while (lines.MoveNext())
        {
            rest.Add(lines.Current);
        }

        return () => new GraphText(file, rest.GetEnumerator()) { Row = Row, Fields = Fields };
    }

    public void Error(string code, string message, string remedy) => Faults.Error(FaultHere(code, message, remedy));

    public void Warn(string code, string message, string remedy) => Faults.Warn(FaultHere(code, message, remedy));

    /// <summary>The exception for a fault after which nothing more can be read.</summary>
    public InputException Refusal(string code, string message, string remedy) => new(FaultHere(code, message, remedy));

    private InputFault FaultHere(string code, string message, string remedy) =>
        new(code, file, message, remedy) { Row = Math.Max(1, Row), Value = string.Join(' ', Fields) };
}
