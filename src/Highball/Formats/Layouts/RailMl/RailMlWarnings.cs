using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Warns of what a railML file of either version says and a layout does not hold.</summary>
internal static class RailMlWarnings
{
    /// <summary>A main direction is the usual one. Trains may run the other way too.</summary>
    public static void OfMainDirections(IEnumerable<XElement> tracks, string attribute, LayoutDraft draft)
    {
        string[] ids = IdsOf(tracks.Where(track => track.Text(attribute) is "up" or "down" or "normal" or "reverse"));
        if (ids.Length > 0)
        {
            draft.Guess(
                "guessed-direction",
                $"Trains are taken to be free to run against the main direction of {Words.List(ids)}."
            );
        }
    }

    /// <param name="gauges">The elements whose value is a gauge in millimetres.</param>
    /// <param name="draft">Where the warning is added.</param>
    public static void OfGauges(IEnumerable<XElement> gauges, LayoutDraft draft)
    {
        double[] widths = [.. gauges.Select(gauge => gauge.Number("value")).OfType<double>().Distinct()];
        if (widths.Length > 1)
        {
            string list = Words.List(widths.Select(width => Words.Number((decimal)width)));
            draft.Guess("guessed-gauge", $"The track has the gauges {list}. Every train is taken to suit them all.");
        }
    }

    public static void OfTemporaryLimits(IEnumerable<XElement> limits, LayoutDraft draft)
    {
        string[] ids = IdsOf(limits);
        if (ids.Length > 0)
        {
            draft.Warn(
                "ignored-limits",
                $"The speed limits of {Words.List(ids)} hold only at some times, and are not read.",
                "To use them, export the layout as tables, and add them to its speeds."
            );
        }
    }

    private static string[] IdsOf(IEnumerable<XElement> elements) =>
        [.. elements.Select(element => element.Text("id") ?? element.Name.LocalName).Distinct()];
}
