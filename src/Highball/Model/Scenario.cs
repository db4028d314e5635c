namespace Highball.Model;

/// <summary>A network, the trains that already run on it, and the freight that is wanted.</summary>
public sealed class Scenario
{
    internal Scenario(
        Network network,
        IReadOnlyList<Train> fixedTrains,
        IReadOnlyList<Request> requests,
        Settings settings
    ) => (Network, FixedTrains, Requests, Settings) = (network, fixedTrains, requests, settings);

    /// <summary>What looked wrong in the tables, but did not stop them being read.</summary>
    public IReadOnlyList<InputFault> Warnings { get; internal init; } = [];

    internal Network Network { get; }

    /// <summary>Trains that never move. Their times never run backwards, and each step is over a section.</summary>
    internal IReadOnlyList<Train> FixedTrains { get; }

    internal IReadOnlyList<Request> Requests { get; }

    /// <summary>Ready-made paths: to choose from or, if the settings say so, to run the requests on.</summary>
    internal IReadOnlyList<CataloguePath> Catalogue { get; init; } = [];

    /// <summary>The paths that may be chosen as trains of their own.</summary>
    internal IReadOnlyList<CataloguePath> PathsOnOffer => Settings.RunsOnLegs ? [] : Catalogue;

    /// <summary>All that a plan could run: the requests, and then the paths on offer.</summary>
    internal IEnumerable<Request> Wanted => Requests.Concat(PathsOnOffer.Select(path => path.AsRequest()));

    internal IReadOnlyList<SectionClosure> Closures { get; init; } = [];

    internal IReadOnlyList<Group> Groups { get; init; } = [];

    internal Costs Costs { get; init; } = new();

    /// <summary>The locomotives to choose from; null if the fleet is to be sized.</summary>
    internal IReadOnlyList<Locomotive>? Fleet { get; init; }

    internal IReadOnlyList<Haul> Hauls { get; init; } = [];

    internal Infrastructure Infrastructure
    {
        get => field ??= new(Network, _ => null, _ => null, []);
        init;
    }

    /// <summary>The stations that have a layout.</summary>
    internal IReadOnlyList<StationSite> Sites { get; init; } = [];

    internal Settings Settings { get; }

    /// <summary>A digest of the tables that it was read from; empty for a scenario made in memory.</summary>
    internal string Hash { get; init; } = "";

    /// <summary>
    /// By stage: a digest of the tables up to its own, which a plan with no later tables' stage may carry.
    /// </summary>
    internal IReadOnlyList<(string Stage, string Hash)> PartHashes { get; init; } = [];
}
