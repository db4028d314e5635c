using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>
/// Reads XML elements by their local names, since each railway adds namespaces of its own to railML. An absent element
/// has no descendants and no attributes.
/// </summary>
internal static class XmlElements
{
    private const double MostNumber = 1e7;

    /// <summary>The descendants of this name, at any depth.</summary>
    public static IEnumerable<XElement> All(this XElement? parent, string name) =>
        parent?.Descendants().Where(element => element.Name.LocalName == name) ?? [];

    public static XElement? First(this XElement? parent, string name) => parent.All(name).FirstOrDefault();

    /// <summary>The children of this name.</summary>
    public static IEnumerable<XElement> Children(this XElement? parent, string name) =>
        parent?.Elements().Where(element => element.Name.LocalName == name) ?? [];

    /// <summary>An attribute that is true or false, which XML also writes as 1 or 0; null if it is neither.</summary>
    public static bool? Flag(this XElement? element, string attribute) =>
        element.Text(attribute)?.Trim() switch
        {
            "true" or "1" => true,
            "false" or "0" => false,
            _ => null,
        };

    /// <summary>An attribute's value; null if the attribute is absent or empty.</summary>
    public static string? Text(this XElement? element, string attribute)
    {
        string? text = element?.Attribute(attribute)?.Value;
        return string.IsNullOrEmpty(text) ? null : text;
    }

    /// <exception cref="XmlException">The element lacks the attribute.</exception>
    public static string Required(this XElement element, string attribute) =>
        element.Text(attribute) ?? throw element.Fault($"This {element.Name.LocalName} lacks its {attribute}.");

    /// <exception cref="XmlException">The attribute is there, and is no number that a layout could have.</exception>
    public static double? Number(this XElement? element, string attribute)
    {
        if (element is null || element.Text(attribute) is not string text)
        {
            return null;
        }

        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (isNumber && Math.Abs(number) < MostNumber)
        {
            return number;
        }

        throw element.Fault($"The {attribute} of this {element.Name.LocalName}, \"{text}\", is not a number in range.");
    }

    /// <summary>The exception for a fault at an element's line.</summary>
    public static XmlException Fault(this XElement element, string message) =>
        new(message, innerException: null, ((IXmlLineInfo)element).LineNumber, linePosition: 1);
}
