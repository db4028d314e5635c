using System.Xml;

namespace Highball.Formats;

/// <summary>Opens XML from any source safely: no entity is expanded, and no other file is fetched.</summary>
internal static class XmlFile
{
    public static XmlReader Open(byte[] bytes)
    {
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            CloseInput = true,
        };
        return XmlReader.Create(new MemoryStream(bytes), settings);
    }
}
