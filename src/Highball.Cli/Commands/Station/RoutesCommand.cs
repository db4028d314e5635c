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
    public const string Inexact =
        "Loops allow more routes than could be told apart, so these are only some. Cut the station out, or mark more tracks as stabling.";

    /// <summary>A row of the table names all that are hostile to it, and must fit a spreadsheet's cell.</summary>
    private const int MostHostile = 5000;

    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly LayoutArgument source;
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
        Description = "Only routes that end at these.",
    };
    private readonly Option<bool> list = new("--list") { Description = "Print the routes as CSV." };
    private readonly Option<decimal?> best = SearchOptions.Number(
        "--best",
        "K",
        "List the best K between --from and --to, which may pass other tracks.",
        1,
        MostHostile
    );
    private readonly Option<decimal?> reverse = SearchOptions.Number(
        "--reverse",
        "METRES",
        "With --best, add routes on which a train of this length reverses.",
        1,
        100_000,
        whole: false
    );
    private readonly Option<bool> hostile = new("--hostile")
    {
        Description = "List the routes, each with those that are hostile to it.",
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
        (this.terminal, this.json, source) = (terminal, json, new(this));
        Array.ForEach<Option>([signals, from, to, list, best, reverse, hostile, output, page], Add);
        search = new(this);
        Validators.Add(result =>
        {
            if (
                result.Has(best)
                    ? !result.Has(from) || !result.Has(to) || (result.Has(reverse) && result.Has(signals))
                    : result.Has(reverse)
            )
            {
                result.AddError(
                    "--best needs --from and --to. --reverse needs --best, and does not go with --signals."
                );
            }
        });
        SetAction(Run);
    }

    private static string Counted(RouteSet routes) =>
        $"{(routes.IsWhole ? "" : "at least ")}{routes.Count:N0} route{(routes.Count == 1 ? "" : "s")}";

    private void Run(ParseResult arguments)
    {
        (SingleFile? file, PageFile? drawing) = (
            RouteList.FileAt(arguments.GetValue(output)),
            PageFile.At(arguments.GetValue(page))
        );
        Layout layout = source.Read(arguments, terminal);
        LayoutGraph graph = arguments.GetValue(signals)
            ? LayoutGraph.BetweenSignals(layout)
            : LayoutGraph.BetweenTracks(layout);
        (HashSet<int>? starts, HashSet<int>? ends) = (
            Terminals(graph, from, arguments),
            Terminals(graph, to, arguments)
        );
        Deadline deadline = search.Budget(arguments, terminal, defaultSeconds: 30).Deadline;
        RouteSet routes = new(graph, deadline.Share(drawing is null ? 0.7 : 0.3), starts, ends);
        if (!routes.IsWhole)
        {
            terminal.Warn(Inexact);
        }

        int[][]? chosen =
            arguments.GetValue(best) is decimal count
                ? Best(graph, starts!, ends!, (int)count, (double?)arguments.GetValue(reverse))
            : arguments.GetValue(hostile) ? Few(routes)
            : null;
        int[][]? enemies = arguments.GetValue(hostile) ? [.. Hostility.Among(graph, chosen!)] : null;
        RouteList listed = new(graph, chosen?.Select(route => new ArraySegment<int>(route)) ?? routes.Routes())
        {
            Extra = enemies is null
                ? null
                : ("hostile", (route, _) => string.Join('|', enemies[route].Select(other => other + 1))),
        };
        bool prints = file is null && (chosen is not null || arguments.GetValue(list));
        RouteList.RefuseInJson(prints && chosen is null && arguments.GetValue(json) ? routes.Count : 0);
        drawing?.Write(
            Pages.Station(
                new StationPageData(
                    source.Title(arguments),
                    new(layout, deadline),
                    graph,
                    chosen ?? (routes.Count <= MostHostile ? Few(routes) : StationPageData.BestOfEachPair(routes))
                )
            )
        );
        if (file is not null)
        {
            listed.Write(file);
        }

        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                WriteCounts(writer, routes);
                if (prints)
                {
                    listed.Write(
                        writer,
                        enemies is null
                            ? null
                            : route => writer.WriteNumbers("hostile", enemies[route].Select(other => other + 1.0))
                    );
                }

                writer.WriteString("file", file?.FullPath);
                writer.WriteString("page", drawing?.FullPath);
                LayoutArgument.Write(writer, layout);
            });
        }
        else if (prints)
        {
            listed.Write(terminal.Output);
        }
        else
        {
            Describe(routes, arguments.GetValue(signals), file, drawing);
        }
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

    private void Describe(RouteSet routes, bool bySignals, SingleFile? file, PageFile? drawing)
    {
        List<(int From, int To, BigInteger Routes)> pairs = routes.Pairs();
        terminal.Say(LayoutArgument.Describe(routes.Graph.Layout));
        terminal.Say(
            $"It has {Counted(routes)} from {(bySignals ? "signal to signal" : "track to track")}, between {Words.Count(pairs.Count, "pair")} of ends."
        );
        foreach ((int start, int end, BigInteger count) in pairs.OrderByDescending(pair => pair.Routes).Take(5))
        {
            terminal.Say($"  {count, 12:N0}  {routes.Graph.Terminals[start]} → {routes.Graph.Terminals[end]}");
        }

        terminal.Say(file is null ? "To see them, add --list." : $"The list is at {file.FullPath}");
        terminal.Say(
            drawing is null ? "For the track plan, add --page FILE.html." : $"The track plan is at {drawing.FullPath}"
        );
    }

    private static int[][] Few(RouteSet routes) =>
        routes.Count <= MostHostile
            ? [.. routes.Routes().Select(route => route.ToArray())]
            : throw new InputException(
                new InputFault(
                    "too-large",
                    "--hostile",
                    $"There are {Counted(routes)}, and the table holds {MostHostile:N0}.",
                    "Choose some with --signals, --from, --to or --best."
                )
            );

    /// <summary>Those that don't reverse come first.</summary>
    private int[][] Best(LayoutGraph graph, HashSet<int> starts, HashSet<int> ends, int count, double? trainMetres)
    {
        BestRoutes finder = trainMetres is double metres ? new(new BestRoutes(graph), metres) : new(graph);
        int[][] found =
        [
            .. Enumerable
                .Range(0, trainMetres is null ? 1 : 1 + BestRoutes.MostReversals)
                .SelectMany(reversals =>
                    starts
                        .SelectMany(_ => ends, (start, end) => finder.Between(start, end, count, reversals))
                        .SelectMany(own => own)
                        .OrderBy(route => (route.Passed, route.Seconds))
                )
                .Take(count)
                .Select(route => route.Vertices),
        ];
        if (finder.HasGivenUp || found.Length == 0)
        {
            terminal.Warn(
                finder.HasGivenUp ? "The search gave up among loops, and may have missed routes."
                : trainMetres is null
                    ? "No route leads there without reversing. With --reverse and the train's length, one may."
                : $"No route leads there with {BestRoutes.MostReversals} reversals or fewer. A shorter train may have room to draw out."
            );
        }

        return found;
    }

    private HashSet<int>? Terminals(LayoutGraph graph, Option<string> option, ParseResult arguments)
    {
        return arguments.GetValue(option) is string text
            ?
            [
                .. OptionText
                    .Items(text, name => Named(name).Length > 0)
                    .DefaultIfEmpty(text)
                    .SelectMany(name =>
                        Named(name) is [_, ..] found
                            ? found
                            : throw LayoutArgument.Unknown(
                                option.Name,
                                name,
                                arguments.GetValue(signals)
                                    ? "signal or end"
                                    : "exit, line, platform or stabling track",
                                graph.Terminals
                            )
                    ),
            ]
            : null;

        int[] Named(string name) =>
            arguments.GetValue(signals)
                ? [.. Enumerable.Range(0, graph.Terminals.Length).Where(terminal => graph.Terminals[terminal] == name)]
                : Array.ConvertAll(graph.Layout.PlacesNamed(name), place => place.Index);
    }
}
