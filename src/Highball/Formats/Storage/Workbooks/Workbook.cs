using System.Text;
using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// An xlsx workbook, whose sheets are read as streams, so that a national timetable needs no object model and a formula
/// with no result is seen for what it is. No formula or macro is ever run.
/// </summary>
internal sealed class Workbook
{
    private readonly FileTree parts;
    private readonly XElement[] links;

    /// <exception cref="InputException">It is damaged.</exception>
    public Workbook(FileTree parts)
    {
        this.parts = parts;
        XElement? book = Load(parts.File("xl/workbook.xml"));
        links = [.. Load(parts.File("xl/_rels/workbook.xml.rels")).All("Relationship")];
        Sheets =
        [
            .. from sheet in book.All("sheet")
            let part = Target(Array.Find(links, link => Attribute(link, "Id") == Attribute(sheet, "id")))
            select new WorkbookSheet(this, Attribute(sheet, "name"), part),
        ];
        XElement? styles = Load(Part("styles"));
        Dictionary<string, string> codes = [];
        foreach (XElement format in styles.All("numFmts").SelectMany(list => list.Elements()))
        {
            codes[Attribute(format, "numFmtId")] = Attribute(format, "formatCode");
        }

        bool startsIn1904 = book.All("workbookPr").Any(settings => Attribute(settings, "date1904") is "1" or "true");
        Formats =
        [
            .. from style in styles.All("cellXfs").SelectMany(list => list.Elements())
            let id = Attribute(style, "numFmtId")
            select new CellFormat(codes.GetValueOrDefault(id) ?? CellFormat.BuiltIn(id), startsIn1904),
        ];
    }

    public string Place => parts.Place;

    public Sheet[] Sheets { get; }

    /// <summary>By a cell's style.</summary>
    public CellFormat[] Formats { get; }

    /// <summary>The texts that cells refer to by number.</summary>
    public List<string> SharedTexts => field ??= Parse(Part("sharedStrings"), ReadShared) ?? [];

    /// <summary>Whether this is the container of an xls file, or of a workbook with a password.</summary>
    public static bool IsCompound(ReadOnlySpan<byte> bytes) => bytes is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static bool IsIn(FileTree zip) => zip.File("xl/workbook.xml") is not null;

    /// <summary>
    /// Reads the element at which the reader is as one text, without its phonetic guides, and stays on its end.
    /// </summary>
    public static string Text(XmlReader xml)
    {
        (string text, StringBuilder? more, bool isGuide) = ("", null, false);
        for (
            int depth = xml.IsEmptyElement ? int.MaxValue : xml.Depth;
            depth < int.MaxValue && xml.Read() && xml.Depth > depth;

        )
        {
            if (xml.LocalName == "rPh")
            {
                isGuide = xml is { NodeType: XmlNodeType.Element, IsEmptyElement: false };
            }
            else if (
                !isGuide && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace
            )
            {
                (text, more) = text.Length == 0 ? (xml.Value, null) : (text, (more ?? new(text)).Append(xml.Value));
            }
        }

        text = more?.ToString() ?? text;
        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    /// <summary>Null if there is no such part.</summary>
    /// <exception cref="InputException">It is damaged.</exception>
    public static T? Parse<T>(StoredFile? part, Func<XmlReader, T> read)
        where T : class
    {
        try
        {
            using XmlReader? xml = part is null ? null : XmlFile.Open(part.Read(Limits.UnpackedBytes));
            return xml is null ? null : read(xml);
        }
        catch (Exception e)
            when (e is XmlException or FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            throw StoredFile.Unreadable(part!.Place, $"The workbook is damaged. {e.Message}");
        }
    }

    private static XElement? Load(StoredFile? part) =>
        part?.Length() > 64 * Limits.Megabyte
            ? throw Limits.Exceeded(
                part.Place,
                "This part is far larger than a workbook's should be.",
                "Copy the tables into a new workbook."
            )
            : Parse(part, XElement.Load);

    private static string Attribute(XElement element, string name) =>
        element.Attributes().FirstOrDefault(attribute => attribute.Name.LocalName == name)?.Value ?? "";

    private static List<string> ReadShared(XmlReader xml)
    {
        List<string> texts = [];
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                texts.Add(Text(xml).Trim());
            }
        }

        return texts;
    }

    private StoredFile? Part(string type) =>
        Target(Array.Find(links, link => Attribute(link, "Type").EndsWith($"/{type}", StringComparison.Ordinal)));

    private StoredFile? Target(XElement? link) =>
        link is null
            ? null
            : parts.File(Attribute(link, "Target") is ['/', .. string path] ? path : $"xl/{Attribute(link, "Target")}");
}
