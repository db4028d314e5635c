namespace Highball.Optimization;

/// <summary>What a count of successes says of their probability.</summary>
internal static class Binomial
{
    /// <summary>
    /// The interval that holds it at least 95% of the time, whatever it is (Clopper and Pearson, Biometrika 1934).
    /// </summary>
    public static (double Low, double High) Interval(long successes, long trials) =>
        (Lowest(successes, trials), 1 - Lowest(trials - successes, trials));

    /// <summary>The probability under which so many successes or more have a chance of 2.5%.</summary>
    private static double Lowest(long successes, long trials)
    {
        (double low, double high) = (0, successes / (double)trials);
        for (int step = 0; step < 50 && successes > 0; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = ChanceOfAtLeast(successes, trials, middle) < 0.025 ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Sums the terms outward from the likeliest, as multiples of it, until they vanish.</summary>
    private static double ChanceOfAtLeast(long successes, long trials, double probability)
    {
        (long likeliest, double odds) = ((long)(probability * trials), probability / (1 - probability));
        (double all, double tail) = (1, likeliest >= successes ? 1 : 0);
        foreach (int step in (int[])[1, -1])
        {
            double term = 1;
            for (long count = likeliest; term > 1e-18; count += step)
            {
                term *= step > 0 ? odds * (trials - count) / (count + 1) : count / (odds * (trials - count + 1));
                (all, tail) = (all + term, tail + (count + step >= successes ? term : 0));
            }
        }

        return tail / all;
    }
}
