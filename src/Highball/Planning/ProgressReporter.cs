using Highball.Locomotives;
using Highball.Model;
using Highball.Paths;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>Puts what each stage has reached into words, for whoever is listening.</summary>
internal sealed class ProgressReporter(Action<Func<string>>? tell)
{
    public static string Trouble(long delay, long unrouted) =>
        $"{Words.Duration(delay)} of station delay{(unrouted > 0 ? $", {unrouted:N0} unrouted" : "")}";

    public void Of(string words) => tell?.Invoke(() => words);

    public void OfPaths(PathProgress best) =>
        tell?.Invoke(() =>
            $"weight {Words.Number(best.Weight)} of at most {Words.Number(best.WeightBound)}{(best.JourneySeconds is long seconds ? $", journeys {seconds / 3600.0:0.0} h" : "")}"
        );

    public void OfWagons(WagonScore best) =>
        tell?.Invoke(() =>
            $"weight {Words.Number(best.Weight)}, {Words.Count(best.Wagons, "wagon")} delivered in {best.Transit / 3600.0:N0} wagon-hours"
        );

    public void OfFleet(FleetProgress best) =>
        tell?.Invoke(() =>
            $"{Words.Count(best.Used, "locomotive")}{(best.UsedBound > 0 ? $" of at least {best.UsedBound:N0}" : "")}{(best.Unhauled > 0 ? $", {best.Unhauled:N0} unhauled" : "")}"
        );

    public void OfStations(long delay, long unrouted) => tell?.Invoke(() => Trouble(delay, unrouted));
}
