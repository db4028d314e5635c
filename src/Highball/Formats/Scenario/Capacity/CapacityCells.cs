using System.Globalization;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads cells as capacities, in pairs of trains a day.</summary>
internal static class CapacityCells
{
    private const int MostPairs = 1_000_000;
    private const int MostOutcomes = 1000;

    /// <summary>
    /// How far the sum of the probabilities may be from 1. Thirds that are written to three places are meant to add
    /// up, so this is 0.001 and a little for rounding errors.
    /// </summary>
    private const double ProbabilityTolerance = 0.0010001;

    private const int DecimalsShownOfSum = 9;

    public static decimal? Pairs(this Cell cell) => cell.Number(0, MostPairs);

    /// <summary>A number, or values with their probabilities such as <c>5:0.25|6:75%</c>.</summary>
    public static Distribution? Capacity(this Cell cell)
    {
        if (cell.Text.AsSpan().ContainsAny(':', '|'))
        {
            return ReadDistribution(cell);
        }

        return cell.Pairs() is decimal pairs ? Distribution.Of(Distribution.Units(pairs)) : null;
    }

    private static Distribution? ReadDistribution(Cell cell)
    {
        const string Code = "bad-distribution";
        List<(double Value, double Probability)> outcomes = [];
        foreach (Cell item in cell.Items())
        {
            List<Cell> parts = item.Items(':');
            double probability = parts.Count == 2 ? ParseProbability(parts[1].Text) : double.NaN;
            if (double.IsNaN(probability) || probability < 0 || probability > 1)
            {
                item.Error(
                    Code,
                    "This is not a capacity with a probability from 0 to 1.",
                    "Write a list such as 5:0.25|6:0.25|7:0.5."
                );
                return null;
            }

            outcomes.Add((Distribution.Units(parts[0].Pairs() ?? 0), probability));
        }

        if (outcomes.Count > MostOutcomes)
        {
            cell.Error(Code, $"The capacity has more than {MostOutcomes} values.", "Give fewer values.");
            return null;
        }

        double total = outcomes.Sum(outcome => outcome.Probability);
        if (Math.Abs(total - 1) > ProbabilityTolerance)
        {
            string sum = Words.Number((decimal)Math.Round(total, DecimalsShownOfSum));
            cell.Error(Code, $"The probabilities add up to {sum}, not to 1.", "Correct them.");
            return null;
        }

        return new Distribution(outcomes);
    }

    /// <summary>Parses 0.25, 0,25, 25% or 1/4. Anything else gives NaN.</summary>
    private static double ParseProbability(string text)
    {
        if (text.Split('/') is [string numerator, string denominator])
        {
            return ParseProbability(numerator) / ParseProbability(denominator);
        }

        string digits = text.TrimEnd('%').Replace(',', '.');
        if (!double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
        {
            return double.NaN;
        }

        return text.EndsWith('%') ? number / 100 : number;
    }
}
