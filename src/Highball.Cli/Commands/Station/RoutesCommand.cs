using System.CommandLine;
using System.Numerics;
using System.Text.Json;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Optimization;
using Highball.Stations;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball station routes</c>: counts or lists a layout's routes, the best of them, and the hostile ones.
/// </summary>
internal sealed class RoutesCommand : Command
{
    public const string InexactWarning =
        "The layout's loops allow more routes than could be told apart, so only some routes are counted. "
        + "Cut the station out of its surroundings, or mark more tracks as stabling.";

    /// <summary>
    /// A route's row names every route that is hostile to it, and that must fit a spreadsheet's cell.
    /// </summary>
    private const int MostHostile = 5000;
    private const int DefaultSeconds = 30;
    private const int MostPairsShown = 5;

    /// <summary>
    /// The share of the time that counting the routes gets. A page needs most of the time for itself.
    /// </summary>
    private const double CountingShare = 0.7;
    private const double CountingShareWithPage = 0.3;

    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly LayoutArgument layoutArgument;
    private readonly SearchOptions search;
    private readonly Option<bool> signals = new("--signals")
    {
        Description = "Routes run from signal to signal, and not from track to track.",
    };
    private readonly Option<string> from = new("--from")
    {
        HelpName = "NAMES",
        Description = "Only routes that start at these tracks, exits or signals.",
    };
    private readonly Option<string> to = new("--to")
    {
        HelpName = "NAMES",
        Description = "Only routes that end at these tracks, exits or signals.",
    };
    private readonly Option<bool> list = new("--list") { Description = "Print the routes as CSV." };
    private readonly Option<decimal?> best = NumberOption.Whole(
        "--best",
        "K",
        "List the best K routes between --from and --to. They may pass other tracks.",
        least: 1,
        most: MostHostile
    );
    private readonly Option<decimal?> reverse = NumberOption.Any(
        "--reverse",
        "METRES",
        "With --best, add routes on which a train of this length reverses.",
        least: 1,
        most: 100_000
    );
    private readonly Option<bool> hostile = new("--hostile")
    {
        Description = "List the routes, each with the routes that are hostile to it.",
    };
    private readonly Option<string> output = new("--out")
    {
        HelpName = "FILE.csv",
        Description = "List the routes in this file.",
    };
    private readonly Option<string> page = new("--page")
    {
        HelpName = "FILE.html",
        Description = "Also write a page with the track plan.",
    };

    public RoutesCommand(Terminal terminal, Option<bool> json)
        : base("routes", "Count a layout's routes, list them, or find the best or the hostile ones.")
    {
        this.terminal = terminal;
        this.json = json;
        layoutArgument = new LayoutArgument(this);
        this.AddOptions(signals, from, to, list, best, reverse, hostile, output, page);
        search = new SearchOptions(this);
        this.AllowOnlyWith(best, needed: from);
        this.AllowOnlyWith(best, needed: to);
        this.AllowOnlyWith(reverse, needed: best);
        Validators.Add(result =>
        {
            if (result.Has(reverse) && result.Has(signals))
            {
                result.AddError("--reverse does not go with --signals.");
            }
        });
        SetAction(Run);
    }

    public static string Counted(RouteSet routes) =>
        $"{(routes.IsWhole ? "" : "at least ")}{routes.Count:N0} route{(routes.Count == 1 ? "" : "s")}";

    private static RouteList ListOf(RouteSet routes, int[][]? chosen, int[][]? hostileTo)
    {
        if (chosen is null)
        {
            return new RouteList(routes.Graph, routes.Routes());
        }

        RouteColumn? column = hostileTo is null
            ? null
            : new RouteColumn("hostile", (route, _) => string.Join('|', hostileTo[route].Select(other => other + 1)));
        return new RouteList(routes.Graph, chosen.Select(route => new ArraySegment<int>(route)))
        {
            ExtraColumn = column,
        };
    }

    private void Run(ParseResult arguments)
    {
        SingleFile? file = RouteList.FileAt(arguments.GetValue(output));
        PageFile? pageFile = PageFile.At(arguments.GetValue(page));
        Layout layout = layoutArgument.Read(arguments, terminal);
        bool bySignals = arguments.GetValue(signals);
        LayoutGraph graph = bySignals ? LayoutGraph.BetweenSignals(layout) : LayoutGraph.BetweenTracks(layout);
        HashSet<int>? starts = Terminals(graph, from, arguments);
        HashSet<int>? ends = Terminals(graph, to, arguments);

        Deadline deadline = search.Budget(arguments, terminal, DefaultSeconds).Deadline;
        RouteSet routes = new(
            graph,
            deadline.Share(pageFile is null ? CountingShare : CountingShareWithPage),
            starts,
            ends
        );
        if (!routes.IsWhole)
        {
            terminal.Warn(InexactWarning);
        }

        int[][]? chosen = Choose(routes, starts, ends, arguments);
        int[][]? hostileTo = arguments.GetValue(hostile) ? [.. Hostility.Among(graph, chosen!)] : null;
        RouteList routeList = ListOf(routes, chosen, hostileTo);
        bool printsList = file is null && (chosen is not null || arguments.GetValue(list));
        if (printsList && chosen is null && arguments.GetValue(json))
        {
            RouteList.RequireRoomInJson(routes.Count);
        }

        if (pageFile is not null)
        {
            LayoutAnalysis analysis = new(layout, deadline);
            int[][] shown = chosen
                ?? (routes.Count <= MostHostile ? AllOf(routes) : StationPageData.BestOfEachPair(routes));
            pageFile.Write(
                Pages.Station(new StationPageData(layoutArgument.Title(arguments), analysis, graph, shown)),
                terminal
            );
        }

        if (file is not null)
        {
            routeList.Write(file, terminal);
        }

        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                WriteCounts(writer, routes);
                if (printsList)
                {
                    routeList.Write(writer, hostileTo);
                }

                writer.WriteString("file", file?.FullPath);
                writer.WriteString("page", pageFile?.FullPath);
                LayoutArgument.Write(writer, layout);
            });
        }
        else if (printsList)
        {
            routeList.Write(terminal.Output);
        }
        else
        {
            Describe(routes, bySignals, file, pageFile);
        }
    }

    /// <summary>
    /// The routes that are held in memory for --best or --hostile. Otherwise all routes are streamed.
    /// </summary>
    private int[][]? Choose(RouteSet routes, HashSet<int>? starts, HashSet<int>? ends, ParseResult arguments)
    {
        if (arguments.GetValue(best) is decimal count)
        {
            return Best(routes.Graph, starts!, ends!, (int)count, (double?)arguments.GetValue(reverse));
        }

        return arguments.GetValue(hostile) ? AllOf(routes) : null;
    }

    private static void WriteCounts(Utf8JsonWriter writer, RouteSet routes)
    {
        writer.WriteCount("routes", routes.Count);
        writer.WriteBoolean("exact", routes.IsWhole);
        writer.WriteObjects("pairs", routes.Pairs(), pair =>
        {
            writer.WriteString("from", routes.Graph.Terminals[pair.From]);
            writer.WriteString("to", routes.Graph.Terminals[pair.To]);
            writer.WriteCount("routes", pair.Routes);
        });
    }

    private void Describe(RouteSet routes, bool bySignals, SingleFile? file, PageFile? pageFile)
    {
        List<(int From, int To, BigInteger Routes)> pairs = routes.Pairs();
        terminal.Say(LayoutArgument.Describe(routes.Graph.Layout));
        terminal.Say(
            $"The layout has {Counted(routes)} from {(bySignals ? "signal to signal" : "track to track")}, "
                + $"between {Words.Count(pairs.Count, "pair")} of ends."
        );
        foreach (
            (int start, int end, BigInteger count) in pairs.OrderByDescending(pair => pair.Routes).Take(MostPairsShown)
        )
        {
            terminal.Say($"  {count, 12:N0}  {routes.Graph.Terminals[start]} → {routes.Graph.Terminals[end]}");
        }

        terminal.Say(file is null ? "To see the routes, add --list." : $"The list is at {file.FullPath}");
        terminal.Say(
            pageFile is null ? "For the track plan, add --page FILE.html." : $"The track plan is at {pageFile.FullPath}"
        );
    }

    private static int[][] AllOf(RouteSet routes)
    {
        if (routes.Count > MostHostile)
        {
            string message = $"There are {Counted(routes)}, and the table holds {MostHostile:N0}.";
            throw new InputException(
                new InputFault(
                    "too-large",
                    "--hostile",
                    message,
                    "Choose fewer routes with --signals, --from, --to or --best."
                )
            );
        }

        return [.. routes.Routes().Select(route => route.ToArray())];
    }

    /// <summary>Routes with fewer reversals come first.</summary>
    private int[][] Best(LayoutGraph graph, HashSet<int> starts, HashSet<int> ends, int count, double? trainMetres)
    {
        BestRoutes finder = trainMetres is double metres
            ? new BestRoutes(new BestRoutes(graph), metres)
            : new BestRoutes(graph);
        int mostReversals = trainMetres is null ? 0 : BestRoutes.MostReversals;
        List<int[]> found = [];
        for (int reversals = 0; reversals <= mostReversals && found.Count < count; reversals++)
        {
            var candidates = starts.SelectMany(start =>
                ends.SelectMany(end => finder.Between(start, end, count, reversals))
            );
            var bestFirst = candidates.OrderBy(route => (route.Passed, route.Seconds));
            found.AddRange(bestFirst.Take(count - found.Count).Select(route => route.Vertices));
        }

        if (finder.HasGivenUp)
        {
            terminal.Warn("The search gave up among loops, and may have missed routes.");
        }
        else if (found.Count == 0 && trainMetres is null)
        {
            terminal.Warn("No route leads there without reversing. Give --reverse with the train's length.");
        }
        else if (found.Count == 0)
        {
            terminal.Warn(
                $"No route leads there with {mostReversals} reversals or fewer. "
                    + "A shorter train may have room to draw out."
            );
        }

        return [.. found];
    }

    private HashSet<int>? Terminals(LayoutGraph graph, Option<string> option, ParseResult arguments)
    {
        if (arguments.GetValue(option) is not string text)
        {
            return null;
        }

        bool bySignals = arguments.GetValue(signals);
        HashSet<int> terminals = [];
        foreach (string name in OptionText.Items(text, name => Named(name).Length > 0).DefaultIfEmpty(text))
        {
            int[] named = Named(name);
            if (named.Length == 0)
            {
                string noun = bySignals ? "signal or end" : "exit, line, platform or stabling track";
                throw LayoutArgument.Unknown(option.Name, name, noun, graph.Terminals);
            }

            terminals.UnionWith(named);
        }

        return terminals;

        int[] Named(string name) =>
            bySignals
                ? [.. Enumerable.Range(0, graph.Terminals.Length).Where(index => graph.Terminals[index] == name)]
                : Array.ConvertAll(graph.Layout.PlacesNamed(name), place => place.Index);
    }
}
