using Highball.Locomotives;
using Highball.Model;
using Highball.Operations;
using Highball.Paths;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>Puts what each stage has reached into words.</summary>
/// <param name="listener">
/// Is handed a function that makes the words, so that a message which is never shown costs little. It is null if nobody
/// listens.
/// </param>
internal sealed class ProgressReporter(Action<Func<string>>? listener)
{
    /// <summary>The stations' figures in words, such as "4 min of station delay, 2 unrouted".</summary>
    private static string Trouble(long delay, long unrouted)
    {
        string words = $"{Words.Duration(delay)} of station delay";
        return unrouted > 0 ? $"{words}, {unrouted:N0} unrouted" : words;
    }

    public void Of(string words) => listener?.Invoke(() => words);

    public void OfPaths(PathProgress best) => listener?.Invoke(() => Describe(best));

    public void OfWagons(WagonScore best) => listener?.Invoke(() => Describe(best));

    public void OfFleet(FleetProgress best) => listener?.Invoke(() => Describe(best));

    public void OfStations(long delay, long unrouted) => listener?.Invoke(() => Trouble(delay, unrouted));

    private static string Describe(PathProgress best)
    {
        string weight = $"weight {Words.Number(best.Weight)} of at most {Words.Number(best.WeightBound)}";
        return best.JourneySeconds is long seconds ? $"{weight}, journeys {Hours(seconds):0.0} h" : weight;
    }

    private static string Describe(WagonScore best) =>
        $"weight {Words.Number(best.Weight)}, "
        + $"{Words.Count(best.Wagons, "wagon")} delivered in {Hours(best.Transit):N0} wagon-hours";

    private static string Describe(FleetProgress best)
    {
        string bound = best.UsedBound > 0 ? $" of at least {best.UsedBound:N0}" : "";
        string unhauled = best.Unhauled > 0 ? $", {best.Unhauled:N0} unhauled" : "";
        return $"{Words.Count(best.Used, "locomotive")}{bound}{unhauled}";
    }

    private static double Hours(double seconds) => seconds / Seconds.PerHour;
}
