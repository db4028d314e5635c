namespace Highball.Optimization;

/// <summary>Confidence intervals for the probability of success, from a count of successes.</summary>
internal static class Binomial
{
    /// <summary>The chance that a 95% interval may leave beyond each of its ends.</summary>
    private const double TailChance = 0.025;

    private const int BisectionSteps = 50;

    /// <summary>A term that is this small beside the greatest term no longer changes a sum.</summary>
    private const double NegligibleTerm = 1e-18;

    /// <summary>
    /// The interval that holds the true probability at least 95% of the time, whatever that probability is (Clopper and
    /// Pearson, Biometrika 1934).
    /// </summary>
    public static (double Low, double High) Interval(long successes, long trials)
    {
        long failures = trials - successes;
        return (LowerLimit(successes, trials), 1 - LowerLimit(failures, trials));
    }

    /// <summary>The probability under which so many successes or more have just the tail's chance.</summary>
    private static double LowerLimit(long successes, long trials)
    {
        if (successes == 0)
        {
            return 0;
        }

        double low = 0;
        double high = successes / (double)trials;
        for (int step = 0; step < BisectionSteps; step++)
        {
            double middle = (low + high) / 2;
            if (ChanceOfAtLeast(successes, trials, middle) < TailChance)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    /// <summary>
    /// Sums the binomial terms outward from the likeliest count until they vanish. Each term is held as a multiple of
    /// the likeliest count's term, so that none underflows.
    /// </summary>
    private static double ChanceOfAtLeast(long successes, long trials, double probability)
    {
        long likeliest = (long)(probability * trials);
        double odds = probability / (1 - probability);
        double total = 0;
        double tail = 0;
        AddTerm(likeliest, 1);

        double upperTerm = 1;
        for (long count = likeliest; upperTerm > NegligibleTerm; count++)
        {
            upperTerm *= odds * (trials - count) / (count + 1);
            AddTerm(count + 1, upperTerm);
        }

        double lowerTerm = 1;
        for (long count = likeliest; lowerTerm > NegligibleTerm; count--)
        {
            lowerTerm *= count / (odds * (trials - count + 1));
            AddTerm(count - 1, lowerTerm);
        }

        return tail / total;

        void AddTerm(long count, double term)
        {
            total += term;
            if (count >= successes)
            {
                tail += term;
            }
        }
    }
}
