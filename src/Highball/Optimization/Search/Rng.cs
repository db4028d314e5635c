namespace Highball.Optimization;

/// <summary>
/// SplitMix64 (Steele, Lea and Flood, OOPSLA 2014). Unlike <see cref="Random"/>, it is free to reseed, and its
/// numbers are the same under every version of .NET.
/// </summary>
internal sealed class Rng
{
    /// <summary>The step of the state: 2^64 divided by the golden ratio.</summary>
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    /// <summary>The number of bits that a double holds exactly.</summary>
    private const int DoubleBits = 53;

    private ulong state;

    /// <summary>Generators with one seed and different streams give unrelated numbers.</summary>
    public Rng(long seed, long stream = 0) => Reseed(seed, stream);

    /// <summary>Scrambles a value so that near values give unrelated results. The constants are SplitMix64's.</summary>
    public static ulong Mix(ulong value)
    {
        unchecked
        {
            value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
            value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
            return value ^ (value >> 31);
        }
    }

    public void Reseed(long seed, long stream) => state = unchecked(Mix(Mix((ulong)seed + 1) + (ulong)stream));

    public ulong NextBits()
    {
        state = unchecked(state + GoldenGamma);
        return Mix(state);
    }

    /// <summary>A whole number from 0 up to, but not including, <paramref name="count"/>.</summary>
    public int Next(int count) => unchecked((int)(((NextBits() >> 32) * (ulong)count) >> 32));

    /// <summary>A whole number from <paramref name="least"/> to <paramref name="most"/>, both included.</summary>
    public int Between(int least, int most) => least + Next(most - least + 1);

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (NextBits() >> (64 - DoubleBits)) * (1.0 / (1UL << DoubleBits));

    /// <summary>Returns true with the given probability.</summary>
    public bool Chance(double probability) => NextDouble() < probability;

    public T Pick<T>(IReadOnlyList<T> items) => items[Next(items.Count)];

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }
}
