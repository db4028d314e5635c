using Highball.Optimization;

namespace Highball.Tests.Optimization;

public class ScaledWeightsTests
{
    [Theory]
    [InlineData("0.5 1.25 2", "0.25", true)]
    [InlineData("300 900", "300", true)]
    [InlineData("0.000000000001 1000000000", "0.00000001", false)]
    public void Weights_are_scaled_exactly_or_else_upwards(string numbers, string unit, bool isExact)
    {
        decimal[] weights =
        [
            .. numbers
                .Split(' ')
                .Select(number => decimal.Parse(number, System.Globalization.CultureInfo.InvariantCulture)),
        ];

        ScaledWeights scaled = new(weights);

        Assert.Equal((unit, isExact), (Words.Number(scaled.Unit), scaled.IsExact));
        Assert.All(weights.Zip(scaled.Multiples), pair =>
            Assert.InRange((pair.Second * scaled.Unit) - pair.First, 0, isExact ? 0 : scaled.Unit)
        );
    }
}
