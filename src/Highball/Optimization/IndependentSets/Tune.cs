using System.Globalization;
namespace Highball.Optimization.IndependentSets;
internal static class Tune
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> C = new();
    public static int Get(string name, int value) => (int)Get(name, (double)value);
    public static double Get(string name, double value) => C.GetOrAdd(name, static (n, v) => Environment.GetEnvironmentVariable("T_" + n) is string s ? double.Parse(s, CultureInfo.InvariantCulture) : v, value);
}
