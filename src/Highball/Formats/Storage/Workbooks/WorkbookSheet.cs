using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Xml;

namespace Highball.Formats;

/// <summary>A workbook's sheet, with each cell turned into the text that a CSV file would hold.</summary>
internal sealed class WorkbookSheet(Workbook workbook, string name, StoredFile? part)
    : Sheet(name, PlaceOf(workbook.Place, name))
{
    public static string PlaceOf(string workbook, string sheet) => $"{workbook}, sheet {sheet}";

    public override Grid Read(TableSchema schema, FaultLog faults)
    {
        List<(int Top, int Bottom, int Position)> merged = [];
        List<Record> records = Workbook.Parse(part, xml => Records(xml, merged))
            ?? throw StoredFile.Unreadable(Place, "The workbook is damaged.");
        int header = FindHeader(records, schema).Row;
        records.RemoveAll(record => record.Row < header);
        if (records.Count > 0)
        {
            // Cells beyond the last heading are in columns of the user's own.
            records[0] = Widened(records[0], records.Max(record => record.Cells.Length));
        }

        FillMerged(records, merged);
        using IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        records.ForEach(record =>
            hash.AppendData(Encoding.UTF8.GetBytes(string.Join('\t', record.Cells).TrimEnd() + '\n'))
        );
        return new(Place, records, null, hash.GetHashAndReset());
    }

    private static Record Widened(Record record, int width)
    {
        int more = Math.Max(0, width - record.Cells.Length);
        return new(record.Row, [.. record.Cells, .. Enumerable.Repeat("", more)])
        {
            Kinds = [.. record.Kinds!, .. new CellKind[more]],
        };
    }

    /// <summary>A cell that is merged down over rows, such as a train's name, holds for each of them.</summary>
    private static void FillMerged(List<Record> records, List<(int Top, int Bottom, int Position)> merged)
    {
        int[] rows = [.. records.Select(record => record.Row)];
        foreach ((int topRow, int bottomRow, int at) in merged)
        {
            int top = Array.BinarySearch(rows, topRow);
            for (
                int i = top + 1;
                top > 0 && at < records[top].Cells.Length && i < rows.Length && rows[i] <= bottomRow;
                i++
            )
            {
                records[i] = Widened(records[i], at + 1);
                (records[i].Cells[at], records[i].Kinds![at]) = (records[top].Cells[at], records[top].Kinds![at]);
            }
        }
    }

    /// <summary>B7 is row 7, and position 1.</summary>
    private static (int Row, int Position) Address(ReadOnlySpan<char> name)
    {
        (int letters, int column) = (name.IndexOfAnyExceptInRange('A', 'Z'), 0);
        foreach (char letter in name[..letters])
        {
            column = (26 * column) + letter - 'A' + 1;
        }

        return letters is >= 1 and <= 3
            ? (Whole(name[letters..]), column - 1)
            : throw new FormatException($"No cell is called {name}.");
    }

    private static int Whole(ReadOnlySpan<char> text) =>
        int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    private List<Record> Records(XmlReader xml, List<(int, int, int)> merged)
    {
        (List<Record> records, List<string> cells, List<CellKind> kinds) = ([], [], []);
        (int row, int position, long span) = (0, -1, 0);
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    (row, position) = (xml.GetAttribute("r") is string number ? Whole(number) : row + 1, -1);
                    break;
                case (XmlNodeType.Element, "c"):
                    position = xml.GetAttribute("r") is string address ? Address(address).Position : position + 1;
                    if (CellAt(xml) is ([_, ..] text, CellKind kind))
                    {
                        while (cells.Count <= position)
                        {
                            cells.Add("");
                            kinds.Add(CellKind.Text);
                        }

                        (cells[position], kinds[position]) = (text, kind);
                    }

                    break;
                case (XmlNodeType.EndElement, "row") when cells.Count > 0:
                    records.Add(new(row, [.. cells]) { Kinds = [.. kinds] });
                    span += cells.Count;
                    cells.Clear();
                    kinds.Clear();
                    RefuseIfOver(records.Count, span);
                    break;
                case (XmlNodeType.Element, "mergeCell")
                    when xml.GetAttribute("ref")?.Split(':') is [string first, string last]:
                    merged.Add((Address(first).Row, Address(last).Row, Address(first).Position));
                    break;
            }
        }

        return records;
    }

    private void RefuseIfOver(int rows, long cells)
    {
        if (rows > Limits.Rows || cells > Limits.SheetCells)
        {
            throw Limits.Exceeded(
                Place,
                $"It has more than the limit of {Limits.Rows:N0} rows or {Limits.SheetCells:N0} cells.",
                "Delete any stray columns far to the right, or use a shorter period."
            );
        }
    }

    /// <summary>
    /// Reads to the cell's end. A script's workbook may have formulas with no result, which are no blanks.
    /// </summary>
    private (string, CellKind) CellAt(XmlReader xml)
    {
        (string? type, string? style, string? value, bool hasFormula) = (
            xml.GetAttribute("t"),
            xml.GetAttribute("s"),
            null,
            false
        );
        for (int depth = xml.IsEmptyElement ? -1 : xml.Depth; depth >= 0 && xml.Read() && xml.Depth > depth; )
        {
            hasFormula |= xml.LocalName == "f";
            value = xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" }
                ? Workbook.Text(xml).Trim()
                : value;
        }

        return (type, value) switch
        {
            (_, null) or (not "str", "") => hasFormula ? ("#UNCALCULATED", CellKind.Broken) : ("", CellKind.Text),
            ("s", _) => (workbook.SharedTexts[Whole(value)], CellKind.Text),
            ("e", _) => (value, CellKind.Broken),
            ("b", _) => (value is "1" or "true" ? "true" : "false", CellKind.Text),
            (null or "n", _) => (
                style is null
                    ? CellFormat.General
                    : workbook.Formats.ElementAtOrDefault(Whole(style)) ?? CellFormat.General
            ).Show(double.Parse(value, CultureInfo.InvariantCulture)),
            _ => (value, CellKind.Text),
        };
    }
}
