using System.Globalization;
using System.Text;
using System.Xml;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Parses an OpenDocument spreadsheet in a single pass. Each cell has its value and the value's type in attributes, and
/// the text that it shows in paragraphs. Equal cells or rows that follow each other are stored once, with a count.
/// </summary>
internal sealed class OdsParser
{
    public const string MainPart = "content.xml";

    private const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    private const string Table = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    private const string Text = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";
    private const string LibreOffice = "urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0";

    private static readonly CellFormat PercentageFormat = new("0%", startsIn1904: false);
    private static readonly CellFormat TimeFormat = new("h:mm", startsIn1904: false);
    private static readonly CellFormat DateFormat = new("yyyy-mm-dd", startsIn1904: false);
    private static readonly CellFormat DateAndTimeFormat = new("yyyy-mm-dd h:mm", startsIn1904: false);

    private readonly XmlReader xml;
    private readonly StringBuilder shownText = new();

    private OdsParser(XmlReader xml) => this.xml = xml;

    /// <exception cref="InputException">The workbook is damaged or too large, or has a password.</exception>
    public static Sheet[] Read(FileTree zip)
    {
        if (WorkbookXml.Load(zip.File("META-INF/manifest.xml")).All("encryption-data").Any())
        {
            throw Workbook.HasPassword(zip.Place);
        }

        return WorkbookXml.Parse(zip.File(MainPart), xml => new OdsParser(xml).ReadSheets(zip.Place))!;
    }

    /// <summary>The format of a number shows in its text, so the styles need not be read for leading zeros.</summary>
    private static WorkbookCell NumberCell(double value, string shown)
    {
        WorkbookCell cell = CellFormat.General.ToCell(value);
        return shown.TrimStart('0') == cell.Text.TrimStart('0') && shown.Length > 0 ? cell with { Text = shown } : cell;
    }

    private static CellFormat FormatOfDate(string shown)
    {
        if (!shown.Contains(':'))
        {
            return DateFormat;
        }

        return TimeCells.ParseClock(shown) is null ? DateAndTimeFormat : TimeFormat;
    }

    private Sheet[] ReadSheets(string place)
    {
        List<Sheet> sheets = [];
        while (xml.Read())
        {
            if (IsElement(Table, "table") && xml.GetAttribute("name", Table) is string name)
            {
                SheetGrid grid = ReadSheet(WorkbookSheet.PlaceOf(place, name));
                sheets.Add(new WorkbookSheet(place, name, () => grid));
            }
        }

        return [.. sheets];
    }

    private SheetGrid ReadSheet(string place)
    {
        SheetGrid grid = new(place);
        int number = 1;
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (IsElement(Table, "table-row"))
            {
                int count = Count("number-rows-repeated", Table);
                ReadRow(grid, number);
                grid.FinishRow(number, count);
                number += count;
            }
        }

        return grid;
    }

    private void ReadRow(SheetGrid grid, int number)
    {
        int position = 0;
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            // A covered cell lies under a merged cell. It may keep an earlier value, which nobody sees.
            bool isCovered = IsElement(Table, "covered-table-cell");
            if (!isCovered && !IsElement(Table, "table-cell"))
            {
                continue;
            }

            int count = Count("number-columns-repeated", Table);
            int rowsSpanned = Count("number-rows-spanned", Table);
            if (rowsSpanned > 1)
            {
                grid.MergedCells.Add(new MergedCell(number, number + rowsSpanned - 1, position));
            }

            WorkbookCell cell = ReadCell();
            grid.Put(position, isCovered ? WorkbookCell.Blank : cell, count);
            position += count;
        }
    }

    /// <summary>Reads the current cell element, and leaves the reader on the element's end.</summary>
    private WorkbookCell ReadCell()
    {
        string? type = xml.GetAttribute("value-type", Office);
        string? value = xml.GetAttribute(
            type is "date" or "time" or "boolean" or "string" ? $"{type}-value" : "value",
            Office
        );
        bool hasFormula = xml.GetAttribute("formula", Table) is not null;
        bool saysError = type == "error" || xml.GetAttribute("value-type", LibreOffice) == "error";
        bool hasContent = !xml.IsEmptyElement;
        string shown = ReadShownText();

        // The standard has no type for errors, so in other programs only a formula's text shows that it failed.
        if (saysError || (hasFormula && type != "string" && shown.StartsWith('#') && shown.Trim('#').Length > 0))
        {
            return new WorkbookCell(shown.Length > 0 ? shown : "#ERROR", CellKind.Broken);
        }

        if (value is null)
        {
            bool hasResult = !hasFormula || hasContent || type == "string";
            return hasResult ? new WorkbookCell(shown, CellKind.Text) : WorkbookCell.Uncalculated;
        }

        return type switch
        {
            "string" => new WorkbookCell(value.Trim(), CellKind.Text),
            "boolean" => WorkbookCell.Of(value is "1" || value.Equals("true", StringComparison.OrdinalIgnoreCase)),
            "time" => TimeFormat.ToCellFromIso(value),
            "date" => FormatOfDate(shown).ToCellFromIso(value),
            "percentage" => PercentageFormat.ToCell(double.Parse(value, CultureInfo.InvariantCulture)),
            _ => NumberCell(double.Parse(value, CultureInfo.InvariantCulture), shown),
        };
    }

    /// <summary>Reads the cell's own paragraphs, and not those of its comments or drawings.</summary>
    private string ReadShownText()
    {
        if (xml.IsEmptyElement)
        {
            return "";
        }

        shownText.Clear();
        bool isInParagraph = false;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.Depth == depth + 1)
            {
                isInParagraph = IsElement(Text, "p");
                if (isInParagraph)
                {
                    shownText.Append('\n');
                }
            }
            else if (isInParagraph)
            {
                AppendPiece();
            }
        }

        return shownText.ToString().Trim();
    }

    private void AppendPiece()
    {
        if (IsElement(Text, "s"))
        {
            int room = Math.Max(0, InputLimits.LineCharacters - shownText.Length);
            shownText.Append(' ', Math.Min(Count("c", Text), room));
        }
        else if (IsElement(Text, "tab"))
        {
            shownText.Append('\t');
        }
        else if (IsElement(Text, "line-break"))
        {
            shownText.Append('\n');
        }
        else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace)
        {
            shownText.Append(xml.Value);
        }
    }

    private bool IsElement(string space, string name) =>
        xml.NodeType == XmlNodeType.Element && xml.LocalName == name && xml.NamespaceURI == space;

    /// <summary>A count in an attribute of the current element, which is 1 if the attribute is absent.</summary>
    private int Count(string attribute, string space) =>
        xml.GetAttribute(attribute, space) is string count
            ? int.Parse(count, NumberStyles.None, CultureInfo.InvariantCulture)
            : 1;
}
