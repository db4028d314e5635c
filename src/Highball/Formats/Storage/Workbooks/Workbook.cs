using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// An xlsx workbook, whose sheets are read as streams, so that a national timetable needs no object model and a formula
/// with no result is not mistaken for a blank. No formula or macro is ever run.
/// </summary>
internal sealed class Workbook
{
    private const string MainPart = "xl/workbook.xml";
    private const string RelationshipsPart = "xl/_rels/workbook.xml.rels";

    private readonly FileTree parts;

    // The relationships say which part holds each sheet, the styles and the shared texts.
    private readonly XElement[] relationships;

    /// <exception cref="InputException">The workbook is damaged.</exception>
    public Workbook(FileTree parts)
    {
        this.parts = parts;
        XElement? main = WorkbookXml.Load(parts.File(MainPart));
        relationships = [.. WorkbookXml.Load(parts.File(RelationshipsPart)).All("Relationship")];
        Sheets = [.. main.All("sheet").Select(OpenSheet)];
        bool startsIn1904 = main.All("workbookPr").Any(settings => Attribute(settings, "date1904") is "1" or "true");
        FormatsByStyle = ReadFormats(WorkbookXml.Load(PartOfType("styles")), startsIn1904);
    }

    public string Place => parts.Place;

    public Sheet[] Sheets { get; }

    /// <summary>The number format of each style. A cell refers to its style by index.</summary>
    public CellFormat[] FormatsByStyle { get; }

    /// <summary>The texts that cells refer to by index.</summary>
    public List<string> SharedTexts => field ??= WorkbookXml.Parse(PartOfType("sharedStrings"), ReadSharedTexts) ?? [];

    /// <summary>
    /// Whether the bytes are a compound file, which holds an xls workbook or a workbook with a password.
    /// </summary>
    public static bool IsCompound(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>Whether a file's name has the extension of a workbook that can be read.</summary>
    public static bool HasWorkbookName(string name) => name.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    /// <summary>The sheets of a workbook, which is known by its content; null if the bytes are no workbook.</summary>
    /// <param name="place">What a fault calls the file.</param>
    /// <param name="bytes">The file's content.</param>
    /// <param name="zip">The files inside, if the file is a zip.</param>
    /// <exception cref="InputException">The workbook is damaged, or has a password.</exception>
    public static Sheet[]? SheetsOf(string place, byte[] bytes, FileTree? zip)
    {
        if (zip?.File(MainPart) is not null)
        {
            return new Workbook(zip).Sheets;
        }

        if (IsCompound(bytes) || zip?.File("content.xml") is not null || zip?.File("xl/workbook.bin") is not null)
        {
            const string Message = "This workbook is xls, xlsb or ods, or has a password.";
            throw new InputException(
                new InputFault("unknown-format", place, Message, "Save it as xlsx, with no password.")
            );
        }

        return null;
    }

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
        return new WorkbookSheet(this, Attribute(sheet, "name"), part);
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
