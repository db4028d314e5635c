using Highball.Operations;
using Highball.Optimization;

namespace Highball.Tests.Operations;

public class OperatingModelTests
{
    [Fact]
    public void The_relaxed_terms_never_add_up_to_more_than_a_real_running_time()
    {
        int belowRealTime = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            OperatingModel model = new(RandomRailway.Make(seed, requests: 2));
            RelaxedRunningTimes anyLocomotive = model.QuickestLocomotiveMoves();
            var runs =
                from train in model.Scenario.Requests.Select(model.RulesFor).Append(model.LightEngine)
                from section in model.DirectedSections
                from starts in (bool[])[false, true]
                from stops in (bool[])[false, true]
                select (train, section, starts, stops);
            foreach ((TrainRules train, DirectedSection section, bool starts, bool stops) in runs)
            {
                RunningTime real = train.RunningTimeOver(section.Index);
                int relaxed =
                    train.Relaxed.Least(section.Index)
                    + (starts ? train.Relaxed.StartLoss(section.From) : 0)
                    + (stops ? train.Relaxed.StopLoss(section.To) : 0);

                Assert.InRange(real.Least(starts, stops), relaxed, real.Most(starts, stops));
                Assert.InRange(real.Most(starts, stops), anyLocomotive.Least(section.Index), real.Longest);
                belowRealTime += relaxed < real.Least(starts, stops) ? 1 : 0;
            }
        }

        Assert.True(belowRealTime > 1000, $"Only {belowRealTime} times did not add up.");
    }

    [Fact]
    public void The_random_railways_differ_by_direction_and_by_train()
    {
        int byDirection = 0;
        int byTrain = 0;
        int byHeadway = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            OperatingModel model = new(RandomRailway.Make(seed, requests: 2));
            TrainRules one = model.RulesFor(model.Scenario.Requests[0] with { SpeedKmh = null });
            TrainRules other = model.RulesFor(model.Scenario.Requests[1] with { SpeedKmh = null });
            DirectedSection section = new Rng(seed).Pick(model.DirectedSections);
            Separation separation = model.Tracks[section.FirstTrack].Separation;

            byDirection += one.Relaxed.Least(section.Index) != one.Relaxed.Least(section.Opposite) ? 1 : 0;
            byTrain += one.Relaxed.Least(section.Index) != other.Relaxed.Least(section.Index) ? 1 : 0;
            byHeadway += separation.HeadwayBehind(one) != separation.HeadwayBehind(other) ? 1 : 0;
        }

        Assert.True(byDirection > 30 && byTrain > 20 && byHeadway > 10, $"{byDirection}, {byTrain} and {byHeadway}.");
    }
}
