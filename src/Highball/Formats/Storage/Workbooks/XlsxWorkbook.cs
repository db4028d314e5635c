using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// An xlsx workbook, whose sheets are read as streams, so that a national timetable needs no object model and a formula
/// with no result is not mistaken for a blank.
/// </summary>
internal sealed class XlsxWorkbook
{
    public const string MainPart = "xl/workbook.xml";

    private const string RelationshipsPart = "xl/_rels/workbook.xml.rels";

    private readonly FileTree parts;

    // The relationships say which part holds each sheet, the styles and the shared texts.
    private readonly XElement[] relationships;

    /// <exception cref="InputException">The workbook is damaged.</exception>
    public XlsxWorkbook(FileTree parts)
    {
        this.parts = parts;
        XElement? main = WorkbookXml.Load(parts.File(MainPart));
        relationships = [.. WorkbookXml.Load(parts.File(RelationshipsPart)).All("Relationship")];
        Sheets = [.. main.All("sheet").Select(OpenSheet)];
        bool startsIn1904 = main.All("workbookPr").Any(settings => Attribute(settings, "date1904") is "1" or "true");
        AwaitsCalculation = main.All("calcPr").Any(settings => Attribute(settings, "fullCalcOnLoad") is "1" or "true");
        FormatsByStyle = ReadFormats(WorkbookXml.Load(PartOfType("styles")), startsIn1904);
    }

    /// <summary>
    /// Whether the workbook asks to be calculated when it is opened. A script that can't calculate formulas sets this
    /// flag, and stores 0 for each result. A spreadsheet program clears the flag when it saves real results.
    /// </summary>
    public bool AwaitsCalculation { get; }

    public Sheet[] Sheets { get; }

    /// <summary>The number format of each style. A cell refers to its style by index.</summary>
    public CellFormat[] FormatsByStyle { get; }

    /// <summary>The texts that cells refer to by index.</summary>
    public List<string> SharedTexts => field ??= WorkbookXml.Parse(PartOfType("sharedStrings"), ReadSharedTexts) ?? [];

    private static CellFormat[] ReadFormats(XElement? styles, bool startsIn1904)
    {
        Dictionary<string, string> codesById = [];
        foreach (XElement format in styles.All("numFmts").Elements())
        {
            codesById[Attribute(format, "numFmtId")] = Attribute(format, "formatCode");
        }

        List<CellFormat> formats = [];
        foreach (XElement style in styles.All("cellXfs").Elements())
        {
            string id = Attribute(style, "numFmtId");
            string code = codesById.GetValueOrDefault(id) ?? CellFormat.BuiltInCode(id);
            formats.Add(new CellFormat(code, startsIn1904));
        }

        return [.. formats];
    }

    private static List<string> ReadSharedTexts(XmlReader xml)
    {
        List<string> texts = [];
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                texts.Add(WorkbookXml.ReadText(xml).Trim());
            }
        }

        return texts;
    }

    /// <summary>The value of the attribute with this name in any namespace; empty if there is none.</summary>
    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private WorkbookSheet OpenSheet(XElement sheet)
    {
        string id = Attribute(sheet, "id");
        StoredFile? part = FindPart(relationship => Attribute(relationship, "Id") == id);
        string name = Attribute(sheet, "name");
        string place = WorkbookSheet.PlaceOf(parts.Place, name);
        return new WorkbookSheet(parts.Place, name, ReadGrid);

        SheetGrid ReadGrid() =>
            WorkbookXml.Parse(part, new WorksheetParser(this, place).Read)
            ?? throw StoredFile.Unreadable(place, "The workbook is damaged.");
    }

    private StoredFile? PartOfType(string type) =>
        FindPart(relationship => Attribute(relationship, "Type").EndsWith($"/{type}", StringComparison.Ordinal));

    private StoredFile? FindPart(Predicate<XElement> isWanted)
    {
        if (Array.Find(relationships, isWanted) is not XElement relationship)
        {
            return null;
        }

        // A target is a path from the root of the zip, or else from the folder of the main part.
        string target = Attribute(relationship, "Target");
        return parts.File(target.StartsWith('/') ? target[1..] : $"xl/{target}");
    }
}
