using System.Security.Cryptography;
using System.Xml;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats.Layouts;

/// <summary>Reads a station's layout, in the format that its content shows.</summary>
internal static class LayoutFiles
{
    /// <exception cref="InputException">It has faults, or is in no known format.</exception>
    public static Layout Read(string path, BoundingBox? box = null)
    {
        FaultLog faults = new();
        if (Directory.Exists(path))
        {
            RefuseBox();
            return LayoutTables.Read(new(path, faults), faults);
        }

        byte[] bytes = InputFile.Read(path);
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
                RefuseBox();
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

            RefuseBox();
            return xml.LocalName switch
            {
                "railML" => new RailMl3Reader(XElement.Load(xml, LoadOptions.SetLineInfo), new(path, faults)).Read(),
                "railml" => new RailMl2Reader(XElement.Load(xml, LoadOptions.SetLineInfo), new(path, faults)).Read(),
                _ => throw Unknown(),
            };
        }

        void RefuseBox()
        {
            if (box is not null)
            {
                throw new InputException(
                    new InputFault("usage", path, "Only OpenStreetMap data can be cut to a box.", "Leave the box out.")
                );
            }
        }

        InputException Unknown() =>
            new(
                new InputFault(
                    "unknown-format",
                    path,
                    "This is not a layout.",
                    "Name a folder with nodes.csv and tracks.csv, or a file of OpenStreetMap (XML or PBF), RailJSON or railML."
                )
            );
    }
}
