using Highball.Model;

namespace Highball.Paths;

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

    /// <param name="railway">The network.</param>
    /// <param name="speedKmh">The train's top speed.</param>
    /// <param name="keptTo">The only sections that it may use, if any. The others take longer than any window.</param>
    public RunningTimes(Railway railway, decimal speedKmh, IReadOnlySet<Section>? keptTo = null)
    {
        (network, this.speedKmh, stretch) = (railway.Network, speedKmh, new(railway.Settings.Stretch, 1));
        least = [.. network.Sections.Select(_ => railway.Legs is null ? -1 : Ratio.Cap)];
        slowestLeg = railway.Legs is null ? null : new int[least.Length];
        foreach (Hop leg in railway.Legs?.SelectMany(legs => legs) ?? [])
        {
            int section = railway.Lanes[leg.Lane].Section.Index;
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
