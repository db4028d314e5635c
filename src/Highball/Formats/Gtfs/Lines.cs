namespace Highball.Formats;

/// <summary>Numbered stations and the sections between them, each with a cost that routes keep least.</summary>
internal sealed class Lines(int stations)
{
    private readonly Dictionary<int, double>[] costs =
    [
        .. Enumerable.Range(0, stations).Select(_ => new Dictionary<int, double>()),
    ];

    public double this[int a, int b] => costs[a][b];

    public IEnumerable<(int From, int To)> Sections =>
        costs.SelectMany((next, from) => next.Keys.Where(to => to > from).Order().Select(to => (from, to)));

    public void Join(int a, int b, double cost) => costs[a][b] = costs[b][a] = cost;

    public bool Part(int a, int b) => costs[a].Remove(b) && costs[b].Remove(a);

    /// <summary>The stations of the cheapest route, both ends included; null if none costs at most so much.</summary>
    public List<int>? Route(int from, int to, double most = double.PositiveInfinity)
    {
        Dictionary<int, int> before = [];
        PriorityQueue<(int At, int From), double> open = new([((from, from), 0)]);
        while (open.TryDequeue(out (int At, int From) step, out double cost))
        {
            if (!before.TryAdd(step.At, step.From))
            {
                continue;
            }

            if (step.At == to)
            {
                List<int> route = [to];
                while (route[^1] != from)
                {
                    route.Add(before[route[^1]]);
                }

                route.Reverse();
                return route;
            }

            foreach ((int next, double more) in costs[step.At])
            {
                if (cost + more <= most && !before.ContainsKey(next))
                {
                    open.Enqueue((next, step.At), cost + more);
                }
            }
        }

        return null;
    }
}
