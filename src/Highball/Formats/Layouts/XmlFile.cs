using System.Text;
using System.Xml;

namespace Highball.Formats;

/// <summary>Opens XML from any source safely: no entity is expanded, and no other file is fetched.</summary>
internal static class XmlFile
{
    public static XmlReader Open(byte[] bytes)
    {
        // A file may declare a code page, such as windows-1252, which the runtime knows only through this provider.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Ignore,
            XmlResolver = null,
            CloseInput = true,
        };
        return XmlReader.Create(new MemoryStream(bytes), settings);
    }
}
