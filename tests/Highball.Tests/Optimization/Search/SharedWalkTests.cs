using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class SharedWalkTests
{
    [Fact]
    public void A_repeatable_walk_is_the_same_on_any_number_of_threads()
    {
        List<string> alone = Walk(new SearchBudget(Deadline.Never, 500, 1, Threads: 1))[0];

        Assert.Equal(500, alone.Count);
        Assert.Equal(alone, Walk(new SearchBudget(Deadline.Never, 500, 1, Threads: 5))[0]);
    }

    [Fact]
    public void A_free_walk_applies_each_move_once_and_in_one_order_everywhere()
    {
        List<string>[] copies = Walk(new SearchBudget(Deadline.Never, null, 1, Threads: 4) with { Iterations = 5000 });

        Assert.Equal(5000, copies[0].Distinct().Count());
        Assert.All(copies, copy => Assert.Equal(copies[0].Take(copy.Count), copy));
    }

    [Fact]
    public void A_failure_on_one_thread_ends_the_walk_and_is_thrown()
    {
        Assert.Throws<FormatException>(() =>
            SharedWalk<string>.Run(new SearchBudget(Deadline.Never, long.MaxValue, 1, 3), _ => new Replica<string>(
                (iteration, _) => iteration == 100 ? throw new FormatException() : null,
                _ => false
            ))
        );
    }

    /// <summary>Each move records how many moves its thread had seen when it was proposed.</summary>
    private static List<string>[] Walk(SearchBudget budget)
    {
        List<string>[] copies = [.. Enumerable.Range(0, budget.Threads).Select(_ => new List<string>())];
        SharedWalk<string>.Run(budget, thread => new Replica<string>(
            (iteration, _) => $"{iteration} after {copies[thread].Count}",
            move =>
            {
                copies[thread].Add(move);
                return false;
            }
        ));
        return copies;
    }
}
