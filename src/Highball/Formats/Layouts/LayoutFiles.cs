using System.Security.Cryptography;
using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a station's layout, in the format that its content shows.</summary>
internal static class LayoutFiles
{
    /// <summary>How much of a file's start is searched for its first character.</summary>
    private const int StartBytes = 1000;

    /// <summary>A PBF file names its first block within so many bytes.</summary>
    private const int PbfHeaderBytes = 32;

    /// <summary>The bytes of byte order marks and of white space, and the zeros of UTF-16.</summary>
    private static ReadOnlySpan<byte> LeadingBytes => [0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0x00, 0x09, 0x0A, 0x0D, 0x20];

    /// <exception cref="InputException">The layout has faults, or is in no known format.</exception>
    public static Layout Read(string path, BoundingBox? box = null)
    {
        if (!Directory.Exists(path))
        {
            return Read(StoredFile.OnDisk(path), box);
        }

        FaultLog faults = new();
        return Read(new TableSource(FileTree.OnDisk(path), faults), box, faults);
    }

    /// <inheritdoc cref="Read(string, BoundingBox)"/>
    public static Layout Read(TableSource tables, BoundingBox? box, FaultLog faults)
    {
        RefuseBox(tables.PlaceOf(TableSchema.Tracks), box);
        return LayoutTables.Read(tables, faults);
    }

    /// <inheritdoc cref="Read(string, BoundingBox)"/>
    public static Layout Read(StoredFile file, BoundingBox? box)
    {
        byte[] bytes = InputFile.Read(file);
        FaultLog faults = new();
        if (FileTree.IsZip(bytes) || Workbook.IsCompound(bytes))
        {
            return Read(TableSource.Open(file, null, TableSchema.Tracks, faults), box, faults);
        }

        try
        {
            LayoutDraft draft = ReadDraft(file.Place, bytes, box, faults);
            return draft.Build(Convert.ToHexStringLower(SHA256.HashData(bytes)));
        }
        catch (XmlException e)
        {
            string messageWithoutPlace = e.Message.Split(" Line ")[0];
            throw new InputException(
                new InputFault("bad-xml", file.Place, messageWithoutPlace, "Mend it, or export it again.")
                {
                    Row = e.LineNumber > 0 ? e.LineNumber : null,
                }
            );
        }
    }

    private static LayoutDraft ReadDraft(string path, byte[] bytes, BoundingBox? box, FaultLog faults)
    {
        ReadOnlySpan<byte> start = bytes.AsSpan(0, Math.Min(bytes.Length, StartBytes)).TrimStart(LeadingBytes);
        if (start.StartsWith("{"u8))
        {
            RefuseBox(path, box);
            return new RailJsonReader(JsonPlace.Parse(path, bytes, faults), new LayoutDraft(path, faults)).Read();
        }

        if (start.StartsWith("<"u8))
        {
            return ReadXmlDraft(path, bytes, box, faults);
        }

        if (start.IndexOf("OSMHeader"u8) is >= 0 and < PbfHeaderBytes)
        {
            return OsmReader.Read(path, OsmData.FromPbf(path, bytes, box), faults);
        }

        throw UnknownFormat(path);
    }

    private static LayoutDraft ReadXmlDraft(string path, byte[] bytes, BoundingBox? box, FaultLog faults)
    {
        using XmlReader xml = XmlFile.Open(bytes);
        xml.MoveToContent();
        if (xml.LocalName == "osm")
        {
            return OsmReader.Read(path, OsmData.FromXml(bytes, box), faults);
        }

        // The two versions of railML differ in how they spell their root.
        RefuseBox(path, box);
        LayoutDraft draft = new(path, faults);
        return xml.LocalName switch
        {
            "railML" => new RailMl3Reader(XElement.Load(xml, LoadOptions.SetLineInfo), draft).Read(),
            "railml" => new RailMl2Reader(XElement.Load(xml, LoadOptions.SetLineInfo), draft).Read(),
            _ => throw UnknownFormat(path),
        };
    }

    private static InputException UnknownFormat(string path)
    {
        const string Remedy =
            "Name a folder, zip or workbook with the tables nodes and tracks, or a file of OpenStreetMap (XML or PBF), "
            + "RailJSON or railML.";
        return new InputException(new InputFault("unknown-format", path, "This is not a layout.", Remedy));
    }

    private static void RefuseBox(string path, BoundingBox? box)
    {
        if (box is not null)
        {
            throw new InputException(
                new InputFault("usage", path, "Only OpenStreetMap data can be cut to a box.", "Leave the box out.")
            );
        }
    }
}
