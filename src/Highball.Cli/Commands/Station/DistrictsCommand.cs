using System.CommandLine;
using System.Text.Json;
using Highball.Cli.Output;
using Highball.Cli.Report;
using Highball.Formats;
using Highball.Model;
using Highball.Stations;

namespace Highball.Cli.Commands;

/// <summary>
/// <c>highball station districts</c>: where to cut a layout, and how many fewer routes its districts store.
/// </summary>
internal sealed class DistrictsCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json;
    private readonly LayoutArgument source;
    private readonly SearchOptions search;
    private readonly Option<string> areas = new("--areas")
    {
        HelpName = "FILE.csv",
        Description = "A table with the columns area and places. By default the areas are found.",
    };
    private readonly Option<string> cuts = new("--cuts")
    {
        HelpName = "TRACKS",
        Description = "Cut at these tracks, and no others.",
    };
    private readonly Option<string> method = new("--method")
    {
        Description =
            "necks (the default) cuts where that saves most; usage cuts wherever the published measure is highest.",
    };
    private readonly Option<string> stored = new("--out")
    {
        HelpName = "FILE.csv",
        Description = "List each district's routes in this file.",
    };
    private readonly Option<string> composed = new("--composed")
    {
        HelpName = "FILE.csv",
        Description = "List the whole routes, composed from the districts', in this file.",
    };
    private readonly Option<string> page = new("--page")
    {
        HelpName = "FILE.html",
        Description = "Also write a page with the track plan.",
    };

    public DistrictsCommand(Terminal terminal, Option<bool> json)
        : base("districts", "Cut a layout into districts, whose routes are stored apart and composed.")
    {
        (this.terminal, this.json, source) = (terminal, json, new(this));
        method.AcceptOnlyFromAmong(LayoutAnalysis.Methods);
        Array.ForEach<Option>([areas, cuts, method, stored, composed, page], Add);
        search = new(this);
        SetAction(Run);
    }

    private static void WriteUsage(Utf8JsonWriter writer, Dictionary<Track, TrackUsage> tracks) =>
        writer.WriteObjects("usage", tracks, track =>
        {
            writer.WriteString("track", track.Key.Id);
            writer.WriteNumber("usage", track.Value.Usage);
            writer.WriteNumber("pairs", track.Value.Pairs);
        });

    private static IEnumerable<string> Ids(IEnumerable<Track> tracks) => tracks.Select(track => track.Id);

    private void Run(ParseResult arguments)
    {
        (SingleFile? parts, SingleFile? wholes, PageFile? drawing) = (
            RouteList.FileAt(arguments.GetValue(stored)),
            RouteList.FileAt(arguments.GetValue(composed)),
            PageFile.At(arguments.GetValue(page))
        );
        (Layout layout, FaultLog faults) = (source.Read(arguments, terminal), new());
        Area[]? given = arguments.GetValue(areas) is string file
            ? AreasTable.Read(TableSource.ReadOne(file, TableSchema.Areas, faults), layout)
            : null;
        faults.ThrowIfErrors();
        terminal.Warn(faults.Warnings);
        LayoutAnalysis survey = new(
            layout,
            search.Budget(arguments, terminal, defaultSeconds: 30).Deadline,
            given,
            Cuts(layout, arguments),
            arguments.GetValue(method) == LayoutAnalysis.Methods[1]
        );
        Districts districts = survey.Districts;
        if (!survey.Routes.IsWhole || !districts.Stored.IsWhole)
        {
            terminal.Warn(RoutesCommand.Inexact);
        }

        if (parts is not null)
        {
            new RouteList(districts.Stored.Graph, districts.Stored.Routes())
            {
                Extra = ("district", (_, start) => districts.Of(start).Name),
            }.Write(parts);
        }

        if (wholes is not null)
        {
            new RouteList(districts.Stored.Graph, districts.Composed()).Write(wholes);
        }

        drawing?.Write(
            Pages.Station(
                new StationPageData(
                    source.Title(arguments),
                    survey,
                    survey.Routes.Graph,
                    StationPageData.BestOfEachPair(survey.Routes)
                )
            )
        );
        if (arguments.GetValue(json))
        {
            terminal.SayJson(writer =>
            {
                Write(writer, survey);
                writer.WriteString("page", drawing?.FullPath);
                LayoutArgument.Write(writer, layout, faults.Warnings);
            });
        }
        else
        {
            Describe(survey, drawing);
        }
    }

    private Track[]? Cuts(Layout layout, ParseResult arguments)
    {
        Dictionary<string, Track> plain = layout
            .Tracks.Where(track => track.Kind == TrackKind.Plain)
            .ToDictionary(track => track.Id);
        return arguments.GetValue(cuts) is string text
            ?
            [
                .. OptionText
                    .Items(text, plain.ContainsKey)
                    .Distinct()
                    .Select(id =>
                        plain.GetValueOrDefault(id)
                        ?? throw LayoutArgument.Unknown(cuts.Name, id, "plain track", plain.Keys)
                    ),
            ]
            : null;
    }

    private static void Write(Utf8JsonWriter writer, LayoutAnalysis survey)
    {
        writer.WriteCount("routes", survey.Routes.Count);
        writer.WriteCount("stored", survey.Districts.Stored.Count);
        writer.WriteNumber("saving", survey.Saving ?? 1);
        writer.WriteBoolean("exact", survey.Routes.IsWhole && survey.Districts.Stored.IsWhole);
        writer.WriteStrings("cuts", Ids(survey.Districts.Cuts));
        writer.WriteStrings("suggested", Ids(survey.Suggested));
        writer.WriteObjects("districts", survey.Districts.All, district =>
        {
            writer.WriteString("name", district.Name);
            writer.WriteCount("routes", district.Routes);
            writer.WriteStrings("ends", district.Ends);
            writer.WriteStrings("tracks", Ids(district.Tracks));
        });
        writer.WriteObjects("areas", survey.Areas, area =>
        {
            writer.WriteString("name", area.Name);
            writer.WriteStrings("places", area.Places.Select(place => place.Id));
        });
        WriteUsage(writer, survey.Overall);
        writer.WriteObjects("between", survey.Usages, usage =>
        {
            writer.WriteString("from", usage.From.Name);
            writer.WriteString("to", usage.To.Name);
            writer.WriteStrings("suggested", Ids(usage.Suggested));
            WriteUsage(writer, usage.Tracks);
        });
    }

    private void Describe(LayoutAnalysis survey, PageFile? drawing)
    {
        Districts districts = survey.Districts;
        terminal.Say(LayoutArgument.Describe(survey.Routes.Graph.Layout));
        terminal.Say(
            $"It has {(survey.Routes.IsWhole ? "" : "at least ")}{survey.Routes.Count:N0} routes, and {Words.Count(survey.Areas.Length, "area")}. {Words.Count(districts.All.Count(), "district")} store {districts.Stored.Count:N0}{(survey.Saving > 1 ? $", which is {survey.Saving:N1} times fewer" : "")}."
        );
        foreach (District district in districts.All.Take(12))
        {
            terminal.Say($"  {district.Name, -4}{district.Routes, 10:N0}  between {Words.List(district.Ends)}");
        }

        terminal.Say(
            districts.Cuts.Count == 0
                ? "No track is cut."
                : $"Cut at {Words.List(Ids(districts.Cuts), 30)}. To choose others, give --cuts."
        );
        terminal.Say(
            survey.Suggested.Length == 0
                ? "The usage measure suggests no cut."
                : $"The usage measure is highest on {Words.List(Ids(survey.Suggested), 10)}."
        );
        terminal.Say(
            drawing is null ? "For the track plan, add --page FILE.html." : $"The track plan is at {drawing.FullPath}"
        );
    }
}
