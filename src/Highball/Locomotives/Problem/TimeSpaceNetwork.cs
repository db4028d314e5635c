using Highball.Operations;
using Highball.Optimization;

namespace Highball.Locomotives;

/// <summary>A way from one moment of a <see cref="TimeSpaceNetwork"/> to another.</summary>
/// <param name="Tail">From where.</param>
/// <param name="Head">To where.</param>
internal readonly record struct TimeSpaceArc(int Tail, int Head)
{
    /// <summary>No way that it stands for is shorter.</summary>
    public long Metres { get; init; }

    /// <summary>The leg that it travels with, if it is one.</summary>
    public int Leg { get; init; } = Locomotives.Trip.None;

    /// <summary>A locomotive whose deadline is before this can't take it.</summary>
    public int Moves { get; init; } = int.MinValue;

    /// <summary>The new deadline, if it ends a maintenance.</summary>
    public int? Renews { get; init; }

    public bool IsPlain => Leg == Locomotives.Trip.None && Moves == int.MinValue && Renews is null;
}

/// <summary>
/// All that a locomotive of some types could do, as a graph of moments: every valid roster is a path in it. Each
/// station has a queue of arrivals and a queue of departures to wait in, and each arrival leads to the first departure
/// that it can make at each yard. That takes in riding and light running alike, since the territory's times do.
/// </summary>
internal sealed class TimeSpaceNetwork
{
    private readonly RosterProblem problem;
    private readonly Dictionary<int, int> queued = [];

    /// <param name="problem">The legs, with their territories measured.</param>
    /// <param name="types">The types. A locomotive may turn into another of them at will.</param>
    /// <param name="withMaintenance">Whether to add the visits to depots.</param>
    public TimeSpaceNetwork(RosterProblem problem, LocomotiveType[] types, bool withMaintenance)
    {
        this.problem = problem;
        Trip[] all = problem.Legs;
        Territory[] territories = [.. types.Select(type => type.Territory).Distinct()];
        Starts = [.. types.SelectMany(type => type.Locomotives).Select(problem.StartOf)];

        // Other legs are only ridden, which the times allow for; but staying aboard a train takes no turnaround.
        int[] legs =
        [
            .. types
                .SelectMany(type =>
                    type.Territory.Legs.Where(leg => problem.Trains[all[leg].Train].Legs.Any(own => type.MayHaul[own]))
                )
                .Distinct()
                .Order(),
        ];
        Dictionary<int, DepartureQueue> departures = legs.GroupBy(leg => all[leg].From)
            .ToDictionary(group => group.Key, group => Line(group, leg => all[leg].Departure));
        Dictionary<int, DepartureQueue> arrivals = legs.Concat(Starts)
            .GroupBy(leg => all[leg].To)
            .ToDictionary(group => group.Key, group => Line(group, leg => all[leg].Arrival));
        Entries = [.. departures.Values.Select(queue => queue.First)];
        Exits = [.. arrivals.Values.Select(queue => queue.First + queue.Legs.Length - 1)];
        foreach ((int leg, int node) in departures.Values.SelectMany(queue => queue.Nodes))
        {
            Boards[leg] = all[leg].Previous == Trip.None ? node : Beside(node, isAfter: true);
        }

        foreach ((int leg, int node) in arrivals.Values.SelectMany(queue => queue.Nodes))
        {
            (queued[leg], Alights[leg]) = (node, all[leg].Next == Trip.None ? node : Beside(node, isAfter: false));
        }

        foreach (int leg in legs)
        {
            Passages.Add(
                new(Boards[leg], Alights[leg])
                {
                    Leg = leg,
                    Metres = problem.Metres[leg],
                    Moves = all[leg].Arrival,
                }
            );
            Passages.AddRange(
                problem
                    .SameTrain(leg)
                    .Where(Boards.ContainsKey)
                    .Select(next => new TimeSpaceArc(Alights[leg], Boards[next]))
            );
        }

        foreach (Territory territory in territories)
        {
            AddEmptyRuns(territory, arrivals, departures);
            if (withMaintenance)
            {
                AddMaintenance(territory, Array.FindAll(legs, leg => territory.Holds[leg]));
            }
        }

        Contract(withMaintenance);
        Passages.Sort((a, b) => (a.Tail, a.Head, a.Metres, a.Moves).CompareTo((b.Tail, b.Head, b.Metres, b.Moves)));
        int[] tails = [.. Passages.Select(passage => passage.Tail)];
        FirstPassage = [.. Enumerable.Range(0, NodeCount + 1).Select(node => SortedNumbers.FirstAtLeast(tails, node))];
        Order = SortNodes();
    }

    public int NodeCount { get; private set; }

    /// <summary>In order of their tails.</summary>
    public List<TimeSpaceArc> Passages { get; } = [];

    /// <summary>By node, and one more: where its passages begin.</summary>
    public int[] FirstPassage { get; }

    /// <summary>
    /// The nodes, each before all that it leads to. It is null if there is a cycle, which takes legs of no time.
    /// </summary>
    public int[]? Order { get; }

    /// <summary>By leg: the node from which it leaves.</summary>
    public Dictionary<int, int> Boards { get; } = [];

    /// <summary>By leg or start: the node at which it arrives.</summary>
    public Dictionary<int, int> Alights { get; } = [];

    /// <summary>The starts of the types' given locomotives.</summary>
    public int[] Starts { get; }

    /// <summary>The first moment at each station, where a sized fleet may come from.</summary>
    public int[] Entries { get; private set; }

    /// <summary>The last moment at each station.</summary>
    public int[] Exits { get; private set; }

    /// <summary>Where each given locomotive starts, or a sized one could, and its first deadline.</summary>
    public (int Node, int Deadline)[] Beginnings() =>
        problem.IsSized
            ? [.. Boards.Select(board => (board.Value, problem.Legs[board.Key].Departure + problem.Interval))]
            : [.. Starts.Select(start => (Alights[start], problem.FirstDeadline(start)))];

    private DepartureQueue Line(IEnumerable<int> legs, Func<int, int> time)
    {
        int[] inOrder = [.. legs.OrderBy(time)];
        DepartureQueue queue = new(NodeCount, inOrder, [.. inOrder.Select(time)]);
        Passages.AddRange(
            Enumerable
                .Range(NodeCount, Math.Max(0, inOrder.Length - 1))
                .Select(node => new TimeSpaceArc(node, node + 1))
        );
        NodeCount += inOrder.Length;
        return queue;
    }

    private int Beside(int node, bool isAfter)
    {
        Passages.Add(isAfter ? new(node, NodeCount) : new(NodeCount, node));
        return NodeCount++;
    }

    /// <summary>
    /// An arrival needs no passage of its own if a later one at its station makes the same departure.
    /// </summary>
    private void AddEmptyRuns(
        Territory territory,
        Dictionary<int, DepartureQueue> arrivals,
        Dictionary<int, DepartureQueue> departures
    )
    {
        DepartureQueue?[] onward = Array.ConvertAll(territory.Yards, departures.GetValueOrDefault);
        foreach (int from in territory.Yards.Where(arrivals.ContainsKey))
        {
            int[] made = Array.ConvertAll(onward, queue => queue?.Legs.Length ?? 0);
            foreach (
                (int leg, int node) in arrivals[from]
                    .Nodes.Reverse()
                    .Where(arrival => territory.Earliest[arrival.Leg] is not null)
            )
            {
                for (int yard = 0; yard < made.Length; yard++)
                {
                    (int before, int ready) = (made[yard], territory.Earliest[leg][yard] + problem.Turnaround);
                    while (made[yard] > 0 && onward[yard]!.Times[made[yard] - 1] >= ready)
                    {
                        made[yard]--;
                    }

                    if (made[yard] < before)
                    {
                        Passages.Add(
                            new(node, onward[yard]!.First + made[yard])
                            {
                                Metres = territory.Metres(from, territory.Yards[yard]),
                            }
                        );
                    }
                }
            }
        }
    }

    /// <summary>
    /// Each depot has a queue of the last moments to leave it for each leg. A locomotive that is maintained twice
    /// between two trains need only reach some depot before its deadline.
    /// </summary>
    private void AddMaintenance(Territory territory, int[] legs)
    {
        int seconds = problem.Scenario.Settings.MaintenanceSeconds;
        for (int depot = 0; depot < territory.DepotCount; depot++)
        {
            DepartureQueue queue = Line(legs.Where(leg => territory.Latest[leg][depot] > -RosterProblem.Never), leg =>
                territory.Latest[leg][depot]
            );
            Passages.AddRange(
                queue.Nodes.Select(leaving => new TimeSpaceArc(leaving.Node, Boards[leaving.Leg])
                {
                    Renews = territory.Latest[leaving.Leg][depot] + problem.Interval,
                })
            );
            foreach (int leg in legs.Concat(Starts))
            {
                int[] times = territory.Earliest[leg];
                int here = territory.YardAt[problem.Legs[leg].To];
                int nearest = here < territory.DepotCount ? int.MinValue : times.Take(territory.DepotCount).Min();
                int arrives = Math.Max(times[depot], problem.FreeAt(leg));
                Add(leg, arrives + seconds, depot == here ? int.MinValue : arrives);
                if (depot != here && nearest < arrives)
                {
                    Add(leg, Math.Max(arrives, Math.Max(nearest, problem.FreeAt(leg)) + seconds) + seconds, nearest);
                }
            }

            void Add(int leg, int done, int moves)
            {
                if (SortedNumbers.FirstAtLeast(queue.Times, done) is int first && first < queue.Legs.Length)
                {
                    Passages.Add(new(queued[leg], queue.First + first) { Moves = moves });
                }
            }
        }
    }

    /// <summary>
    /// Merges each node whose only way out, or in, costs nothing with the node at its other end. That leaves about
    /// half, and loses no path.
    /// </summary>
    private void Contract(bool withMaintenance)
    {
        for (int pass = 0; pass < 4; pass++)
        {
            bool forwards = pass % 2 == 0;
            int[] ways = new int[NodeCount];
            Passages.ForEach(passage => ways[forwards ? passage.Tail : passage.Head]++);
            Array.ForEach(
                forwards ? Exits
                    : problem.IsSized && !withMaintenance ? Entries
                    : [.. Beginnings().Select(start => start.Node)],
                node => ways[node] = 2
            );
            int[] into = [.. Enumerable.Range(0, NodeCount)];
            foreach (
                TimeSpaceArc free in Passages.Where(p =>
                    p.IsPlain && p.Metres == 0 && ways[forwards ? p.Tail : p.Head] == 1
                )
            )
            {
                into[Root(free.Tail)] = Root(free.Head);
            }

            int[] number = new int[NodeCount];
            NodeCount = 0;
            Array.ForEach([.. Enumerable.Range(0, into.Length).Where(node => into[node] == node)], node =>
                number[node] = NodeCount++
            );
            Renumber(node => number[Root(node)]);

            int Root(int node)
            {
                while (into[node] != node)
                {
                    node = into[node] = into[into[node]];
                }

                return node;
            }
        }
    }

    private void Renumber(Func<int, int> number)
    {
        TimeSpaceArc[] kept =
        [
            .. Passages
                .Select(passage => passage with { Tail = number(passage.Tail), Head = number(passage.Head) })
                .Where(passage => passage.Tail != passage.Head || passage.Leg != Trip.None)
                .Distinct(),
        ];
        Passages.Clear();
        Passages.AddRange(kept);
        (Entries, Exits) = ([.. Entries.Select(number)], [.. Exits.Select(number)]);
        foreach (Dictionary<int, int> nodes in (Dictionary<int, int>[])[Boards, Alights])
        {
            Array.ForEach([.. nodes.Keys], leg => nodes[leg] = number(nodes[leg]));
        }
    }

    private int[]? SortNodes()
    {
        int[] waysIn = new int[NodeCount];
        Passages.ForEach(passage => waysIn[passage.Head]++);
        List<int> order = [.. Enumerable.Range(0, NodeCount).Where(node => waysIn[node] == 0)];
        for (int i = 0; i < order.Count; i++)
        {
            for (int way = FirstPassage[order[i]]; way < FirstPassage[order[i] + 1]; way++)
            {
                if (--waysIn[Passages[way].Head] == 0)
                {
                    order.Add(Passages[way].Head);
                }
            }
        }

        return order.Count == NodeCount ? [.. order] : null;
    }

    /// <summary>Successive nodes, one for each leg, in order of time.</summary>
    private sealed record DepartureQueue(int First, int[] Legs, int[] Times)
    {
        public IEnumerable<(int Leg, int Node)> Nodes => Legs.Select((leg, i) => (leg, First + i));
    }
}
