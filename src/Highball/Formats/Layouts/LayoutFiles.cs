using System.Security.Cryptography;
using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a station's layout, in the format that its content shows.</summary>
internal static class LayoutFiles
{
    /// <exception cref="InputException">It has faults, or is in no known format.</exception>
    public static Layout Read(string path, BoundingBox? box = null)
    {
        FaultLog faults = new();
        return Directory.Exists(path)
            ? Read(new(FileTree.OnDisk(path), faults), box, faults)
            : Read(StoredFile.OnDisk(path), box);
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
        (string path, byte[] bytes, FaultLog faults) = (file.Place, InputFile.Read(file), new());
        if (FileTree.IsZip(bytes) || Workbook.IsCompound(bytes))
        {
            return Read(TableSource.Open(file, null, TableSchema.Tracks, faults), box, faults);
        }

        try
        {
            return Draft().Build(Convert.ToHexStringLower(SHA256.HashData(bytes)));
        }
        catch (XmlException e)
        {
            throw new InputException(
                new InputFault("bad-xml", path, e.Message.Split(" Line ")[0], "Mend it, or export it again.")
                {
                    Row = e.LineNumber > 0 ? e.LineNumber : null,
                }
            );
        }

        LayoutDraft Draft()
        {
            ReadOnlySpan<byte> start = bytes
                .AsSpan(0, Math.Min(bytes.Length, 1000))
                .TrimStart((ReadOnlySpan<byte>)[0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 0, 9, 10, 13, 32]);
            if (start is [(byte)'{', ..])
            {
                RefuseBox(path, box);
                return new RailJsonReader(JsonPlace.Parse(path, bytes, faults), new(path, faults)).Read();
            }

            if (start is not [(byte)'<', ..])
            {
                return start.IndexOf("OSMHeader"u8) is >= 0 and < 32
                    ? OsmReader.Read(path, OsmData.FromPbf(path, bytes, box), faults)
                    : throw Unknown();
            }

            using XmlReader xml = XmlFile.Open(bytes);
            xml.MoveToContent();
            if (xml.LocalName == "osm")
            {
                return OsmReader.Read(path, OsmData.FromXml(bytes, box), faults);
            }

            RefuseBox(path, box);
            return xml.LocalName switch
            {
                "railML" => new RailMl3Reader(XElement.Load(xml, LoadOptions.SetLineInfo), new(path, faults)).Read(),
                "railml" => new RailMl2Reader(XElement.Load(xml, LoadOptions.SetLineInfo), new(path, faults)).Read(),
                _ => throw Unknown(),
            };
        }

        InputException Unknown() =>
            new(
                new InputFault(
                    "unknown-format",
                    path,
                    "This is not a layout.",
                    "Name a folder, zip or workbook with the tables nodes and tracks, or a file of OpenStreetMap (XML or PBF), RailJSON or railML."
                )
            );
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
