namespace Highball.Optimization;

/// <summary>
/// What every simulated annealing shares (Kirkpatrick, Gelatt and Vecchi, Science 220, 1983): how it cools, and which
/// losses it accepts. Each search has its own moves, and its own loop around them.
/// </summary>
internal static class Annealing
{
    /// <summary>The temperature when a share of the search is done. It falls by equal factors.</summary>
    public static double GeometricTemperature(double hot, double cold, double progress) =>
        hot * Math.Pow(cold / hot, progress);

    /// <summary>
    /// Draws the most that the next move may lose. This is the Metropolis rule, by which a loss is accepted with the
    /// probability exp(−loss / temperature). Drawing first lets a move be given up as soon as it has lost too much.
    /// </summary>
    public static double DrawAllowedLoss(double temperature, Rng rng) => -temperature * Math.Log(1 - rng.NextDouble());
}
