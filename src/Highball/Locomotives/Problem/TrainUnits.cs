using Highball.Model;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>
/// The trains' weights as the whole units in which flows and bounds count what is left uncovered. The heaviest train
/// has <see cref="WholeTrain"/> units, and the others have their share of those, rounded down. No task has less than
/// one unit, so a very light train may have more than its share. The conversions allow for that, and keep bounds true.
/// </summary>
internal sealed class TrainUnits
{
    /// <summary>The units of the heaviest train. Every number up to 16 divides them.</summary>
    public const long WholeTrain = 720_720;

    private readonly long[] byTrain;
    private readonly decimal heaviest;

    // The weight of any set of trains is a multiple of this. It is null if the weights have no useful common divisor.
    private readonly decimal? commonDivisor;

    // How many units all the trains together have beyond their shares.
    private readonly long excess;

    public TrainUnits(TrainToHaul[] trains)
    {
        decimal[] weights = [.. trains.Select(train => train.Load.Weight).DefaultIfEmpty(1)];
        heaviest = weights.Max();
        AreEqual = weights.Min() == heaviest;
        ScaledWeights scaled = new(weights);
        commonDivisor = scaled.IsExact ? scaled.Unit : null;
        byTrain = Array.ConvertAll(trains, train => Math.Max(train.TaskCount, ShareOf(train.Load.Weight)));
        excess = trains.Zip(byTrain, (train, units) => units - ShareOf(train.Load.Weight)).Sum();
        Step = Math.Max(1, ShareOf(commonDivisor ?? 0));
    }

    /// <summary>Whether all trains weigh the same, so that each is a whole train.</summary>
    public bool AreEqual { get; }

    /// <summary>About the least number of units by which the weights of two sets of trains can differ.</summary>
    public long Step { get; }

    public long this[int train] => byTrain[train];

    /// <summary>No set of trains that is no greater a load than this has more units.</summary>
    public long MostUnitsOf(UnhauledLoad load) => load.Trains == 0 ? 0 : ShareOf(load.Weight) + excess;

    /// <summary>No set of trains with at least so many units weighs less.</summary>
    public decimal LeastWeightOf(long units)
    {
        decimal weight = Math.Max(0, units - excess) * heaviest / WholeTrain;
        return commonDivisor is decimal divisor ? Math.Ceiling(weight / divisor) * divisor : weight;
    }

    private long ShareOf(decimal weight) => (long)(weight * WholeTrain / heaviest);
}
