using Highball.Model;
using Highball.Optimization;

namespace Highball.Capacity;

/// <summary>
/// The distribution of what runs between two stations, or along one route, at any uncertain capacities.
/// </summary>
/// <param name="scenario">The network and its elements.</param>
/// <param name="question">What is asked, with the precision of sampling.</param>
/// <param name="route">The one route that the flow must keep to; null if it may take any.</param>
/// <param name="ends">Where the flow starts and ends.</param>
internal sealed class RiskModel(
    Scenario scenario,
    CapacityQuestion question,
    SingleRouteModel? route,
    (Station From, Station To) ends
)
{
    /// <summary>Probabilities that differ by less than this differ only by rounding.</summary>
    public const double Tolerance = 1e-12;

    /// <summary>The same flow at capacities that are certain.</summary>
    public IFlowModel Flows { get; } =
        (IFlowModel?)route ?? new MaxFlowModel(scenario.Network, scenario.Infrastructure, ends.From, ends.To);

    /// <summary>The distribution, with the chance of the capacity that the question asks for.</summary>
    public Reliability Assess(Distribution[] capacities, SearchBudget budget) => Assess(capacities, question, budget);

    /// <summary>The same for one of many alternatives, for which fewer samples are drawn.</summary>
    public Reliability AssessAlternative(Distribution[] capacities, SearchBudget budget)
    {
        double precision = Math.Max(question.Precision, SamplingParameters.Default.AlternativePrecision);
        return Assess(capacities, question with { Precision = precision, Samples = false }, budget);
    }

    private Reliability Assess(Distribution[] capacities, CapacityQuestion asked, SearchBudget budget)
    {
        Reliability reliability;
        if (route is not null)
        {
            reliability = route.Reliability(capacities);
        }
        else
        {
            NetworkReduction network = new(scenario.Network, scenario.Infrastructure, capacities, ends.From, ends.To);
            reliability = MaxFlowDistribution.Of(network, asked, budget);
        }

        return asked.AtLeast is double units ? MaxFlowDistribution.Reaching(reliability, units) : reliability;
    }
}
