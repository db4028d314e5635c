using Highball.Model;

namespace Highball.Paths;

/// <summary>How long a train with one top speed may take over each section, before starting and stopping.</summary>
internal sealed class RunningTimes(Network network, Settings settings, decimal speedKmh)
{
    private readonly Ratio stretch = new(settings.Stretch, 1);

    // Filled on first use. Threads that race write the same value.
    private readonly int[] least = new int[network.Sections.Count];

    public int Least(int section) => least[section] > 0 ? least[section] : least[section] = Base(network.Sections[section]);

    public int Most(int section) => stretch.Ceiling(Least(section));

    private int Base(Section section) => new Ratio(section.LengthKm, Math.Min(section.SpeedKmh, speedKmh)).Ceiling(3600);
}
