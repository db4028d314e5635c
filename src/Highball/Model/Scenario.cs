namespace Highball.Model;

/// <summary>A network, the trains that already run on it, and the freight that is wanted.</summary>
public sealed class Scenario
{
    internal Scenario(Network network, IReadOnlyList<Train> fixedTrains, IReadOnlyList<Request> requests, Settings settings) =>
        (Network, FixedTrains, Requests, Settings) = (network, fixedTrains, requests, settings);

    /// <summary>What looked wrong in the tables, but did not stop them being read.</summary>
    public IReadOnlyList<InputFault> Warnings { get; internal init; } = [];

    internal Network Network { get; }

    /// <summary>Trains that never move. Their times never run backwards, and each step is over a section.</summary>
    internal IReadOnlyList<Train> FixedTrains { get; }

    internal IReadOnlyList<Request> Requests { get; }

    internal Settings Settings { get; }

    /// <summary>A digest of the tables that it was read from; empty for a scenario made in memory.</summary>
    internal string Hash { get; init; } = "";
}
