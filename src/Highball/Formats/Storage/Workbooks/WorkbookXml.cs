using System.Text;
using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads the XML files, called parts, that an xlsx or ods workbook is a zip of.</summary>
internal static class WorkbookXml
{
    /// <summary>The largest part that is loaded whole. Sheets and shared texts are read as streams instead.</summary>
    private const long MostLoadedBytes = 64 * InputLimits.Megabyte;

    /// <summary>Reads a part as a stream. Returns null if there is no such part.</summary>
    /// <exception cref="InputException">The part is damaged.</exception>
    public static T? Parse<T>(StoredFile? part, Func<XmlReader, T> read)
        where T : class
    {
        if (part is null)
        {
            return null;
        }

        try
        {
            using XmlReader xml = XmlFile.Open(part.Read(InputLimits.UnpackedBytes));
            return read(xml);
        }
        catch (Exception e)
            when (e is XmlException or FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            throw StoredFile.Unreadable(part.Place, $"The workbook is damaged. {e.Message}");
        }
    }

    /// <summary>Loads a small part whole. Returns null if there is no such part.</summary>
    /// <exception cref="InputException">The part is damaged or too large.</exception>
    public static XElement? Load(StoredFile? part)
    {
        if (part is not null && part.Length() > MostLoadedBytes)
        {
            throw InputLimits.Exceeded(
                part.Place,
                "This part of the workbook is far larger than it should be.",
                "Copy the tables into a new workbook."
            );
        }

        return Parse(part, XElement.Load);
    }

    /// <summary>
    /// Reads all the text inside the current element, apart from its phonetic guides. The reader stops on the element's
    /// end.
    /// </summary>
    public static string ReadText(XmlReader xml)
    {
        if (xml.IsEmptyElement)
        {
            return "";
        }

        // Nearly every text has one piece, so a builder is made only for a second piece.
        string firstPiece = "";
        StringBuilder? allPieces = null;
        bool isInPhoneticGuide = false;
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.LocalName == "rPh")
            {
                isInPhoneticGuide = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement;
            }
            else if (!isInPhoneticGuide && IsText(xml.NodeType))
            {
                if (firstPiece.Length == 0)
                {
                    firstPiece = xml.Value;
                }
                else
                {
                    allPieces ??= new StringBuilder(firstPiece);
                    allPieces.Append(xml.Value);
                }
            }
        }

        // The format spells a control character as an escape such as _x0001_.
        string text = allPieces?.ToString() ?? firstPiece;
        return text.Contains("_x", StringComparison.Ordinal) ? XmlConvert.DecodeName(text) : text;
    }

    private static bool IsText(XmlNodeType type) =>
        type is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace;
}
