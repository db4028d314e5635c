using Highball.Model;
using Highball.Occupation;

namespace Highball.Operations;

/// <summary>
/// How long a train with one top speed may take over each section, before starting and stopping. On catalogue legs,
/// these are the times of the section's quickest and slowest leg in either direction.
/// </summary>
internal sealed class RunningTimes
{
    private readonly Network network;
    private readonly decimal speedKmh;
    private readonly Ratio stretch;

    // By rule, the least times are filled on first use. Threads that race write the same value.
    private readonly int[] least;
    private readonly int[]? slowestLeg;

    /// <param name="model">The network.</param>
    /// <param name="speedKmh">The train's top speed.</param>
    /// <param name="keptTo">The only sections that it may use, if any. The others take longer than any window.</param>
    public RunningTimes(OperatingModel model, decimal speedKmh, IReadOnlySet<Section>? keptTo = null)
    {
        (network, this.speedKmh, stretch) = (model.Network, speedKmh, new(model.Settings.Stretch, 1));
        least = [.. network.Sections.Select(_ => model.CatalogueLegs is null ? -1 : Ratio.Cap)];
        slowestLeg = model.CatalogueLegs is null ? null : new int[least.Length];
        foreach (TimedRun leg in model.CatalogueLegs?.SelectMany(legs => legs) ?? [])
        {
            int section = model.Tracks[leg.Track].Section.Index;
            (least[section], slowestLeg![section]) = (
                Math.Min(least[section], leg.Exit - leg.Enter),
                Math.Max(slowestLeg[section], leg.Exit - leg.Enter)
            );
        }

        foreach (Section section in network.Sections.Where(section => keptTo?.Contains(section) == false))
        {
            least[section.Index] = Ratio.Cap;
        }
    }

    public int Least(int section) =>
        least[section] >= 0 ? least[section] : least[section] = Base(network.Sections[section]);

    /// <summary>Lowers a section's least time, for a bound that must allow for a quicker run.</summary>
    public void Allow(int section, int seconds) => least[section] = Math.Min(Least(section), seconds);

    public int Most(int section) => slowestLeg?[section] ?? stretch.Ceiling(Least(section));

    private int Base(Section section) =>
        new Ratio(section.LengthKm, Math.Min(section.SpeedKmh, speedKmh)).Ceiling(3600);
}
