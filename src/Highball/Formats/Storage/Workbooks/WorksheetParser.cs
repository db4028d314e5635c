using System.Globalization;
using System.Xml;

namespace Highball.Formats;

/// <summary>Parses the XML of one sheet of an xlsx workbook into rows, in a single pass.</summary>
/// <param name="workbook">The workbook, for its shared texts and number formats.</param>
/// <param name="place">What a fault calls the sheet.</param>
internal sealed class WorksheetParser(XlsxWorkbook workbook, string place)
{
    private const int LettersInAlphabet = 26;
    private const int MostColumnLetters = 3;

    private readonly SheetGrid grid = new(place);

    // These fields describe the row that is being read. A row or a cell with no address follows the one before.
    private int rowNumber;
    private int position = -1;

    public SheetGrid Read(XmlReader xml)
    {
        while (xml.Read())
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    StartRow(xml);
                    break;
                case (XmlNodeType.Element, "c"):
                    AddCell(xml);
                    break;
                case (XmlNodeType.EndElement, "row"):
                    grid.FinishRow(rowNumber);
                    break;
                case (XmlNodeType.Element, "mergeCell"):
                    AddMergedCell(xml);
                    break;
            }
        }

        return grid;
    }

    /// <summary>The address B7 is row 7 and position 1.</summary>
    private static (int Row, int Position) ParseAddress(ReadOnlySpan<char> address)
    {
        int letters = address.IndexOfAnyExceptInRange('A', 'Z');
        if (letters is < 1 or > MostColumnLetters)
        {
            throw new FormatException($"No cell is called {address}.");
        }

        int column = 0;
        foreach (char letter in address[..letters])
        {
            column = (LettersInAlphabet * column) + letter - 'A' + 1;
        }

        return (ParseDigits(address[letters..]), column - 1);
    }

    private static int ParseDigits(ReadOnlySpan<char> text) =>
        int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture);

    private void StartRow(XmlReader xml)
    {
        rowNumber = xml.GetAttribute("r") is string number ? ParseDigits(number) : rowNumber + 1;
        position = -1;
    }

    private void AddCell(XmlReader xml)
    {
        position = xml.GetAttribute("r") is string address ? ParseAddress(address).Position : position + 1;
        grid.Put(position, ReadCell(xml));
    }

    private void AddMergedCell(XmlReader xml)
    {
        if (xml.GetAttribute("ref")?.Split(':') is [string topLeft, string bottomRight])
        {
            (int topRow, int leftPosition) = ParseAddress(topLeft);
            grid.MergedCells.Add(new MergedCell(topRow, ParseAddress(bottomRight).Row, leftPosition));
        }
    }

    /// <summary>Reads the current cell element, and leaves the reader on the element's end.</summary>
    private WorkbookCell ReadCell(XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return WorkbookCell.Blank;
        }

        string? type = xml.GetAttribute("t");
        string? style = xml.GetAttribute("s");
        string? value = null;
        bool hasFormula = false;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            // The element "f" holds a formula, "v" a value, and "is" a text that is stored in the cell itself.
            hasFormula |= xml.LocalName == "f";
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is" })
            {
                value = WorkbookXml.ReadText(xml).Trim();
            }
        }

        // A workbook that a script wrote may have formulas with no result, and such a cell is not blank. Only a formula
        // of type "str", which gives a text, can have an empty result.
        if (value is null || (value.Length == 0 && type != "str"))
        {
            return hasFormula ? WorkbookCell.Uncalculated : WorkbookCell.Blank;
        }

        if (hasFormula && workbook.AwaitsCalculation && value is "0" or "0.0" or "")
        {
            return WorkbookCell.Uncalculated;
        }

        // The types are a shared text, an error, a Boolean, a date or time in ISO 8601, and a number.
        return type switch
        {
            "s" => new WorkbookCell(workbook.SharedTexts[ParseDigits(value)], CellKind.Text),
            "e" => new WorkbookCell(value, CellKind.Broken),
            "b" => WorkbookCell.Of(value is "1" or "true"),
            "d" => FormatOf(style).ToCellFromIso(value),
            "n" or null => FormatOf(style).ToCell(double.Parse(value, CultureInfo.InvariantCulture)),
            _ => new WorkbookCell(value, CellKind.Text),
        };
    }

    private CellFormat FormatOf(string? style)
    {
        if (style is null)
        {
            return CellFormat.General;
        }

        return workbook.FormatsByStyle.ElementAtOrDefault(ParseDigits(style)) ?? CellFormat.General;
    }
}
