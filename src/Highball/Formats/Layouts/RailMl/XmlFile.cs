using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>Reads XML by local names, since each railway adds namespaces of its own.</summary>
internal static class XmlFile
{
    /// <summary>No entity is expanded, and no other file is fetched.</summary>
    public static XmlReader Open(byte[] bytes) =>
        XmlReader.Create(
            new MemoryStream(bytes),
            new()
            {
                DtdProcessing = DtdProcessing.Ignore,
                XmlResolver = null,
                CloseInput = true,
            }
        );

    /// <summary>The elements of this name at any depth.</summary>
    public static IEnumerable<XElement> All(this XElement? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    public static XElement? First(this XElement? parent, string name) => parent.All(name).FirstOrDefault();

    public static string? Text(this XElement? element, string attribute) =>
        element?.Attribute(attribute)?.Value is { Length: > 0 } text ? text : null;

    /// <exception cref="XmlException">It lacks the attribute.</exception>
    public static string Required(this XElement element, string attribute) =>
        element.Text(attribute) ?? throw element.Fault($"This {element.Name.LocalName} lacks its {attribute}.");

    /// <exception cref="XmlException">The attribute is there, and is no number that a layout could have.</exception>
    public static double? Number(this XElement? element, string attribute) =>
        element.Text(attribute) is not string text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && Math.Abs(number) < 1e7
            ? number
        : throw element!.Fault(
            $"The {attribute} of this {element!.Name.LocalName}, \"{text}\", is not a number in range."
        );

    public static XmlException Fault(this XElement element, string message) =>
        new(message, null, ((IXmlLineInfo)element).LineNumber, 1);
}
