using System.ComponentModel;
using Highball.Cli.Commands;
using Highball.Editing;
using Highball.Formats;
using Highball.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;

namespace Highball.Cli.Workbench;

/// <summary>The routes that open, edit and save the scenario. None of them touches a file.</summary>
internal static class ScenarioApi
{
    public const int MostUploadBytes = 64 << 20;

    internal const string Version =
        "The version that the change is meant for. If the scenario has another, the answer is 409.";

    public static RouteGroupBuilder Group(IEndpointRouteBuilder routes, string tag) =>
        routes
            .MapGroup("/api")
            .WithTags(tag)
            .WithMetadata(
                ((int[])[400, 403, 404, 409, 422])
                    .Select(status => new ProducesResponseTypeMetadata(status, typeof(Failure), ["application/json"]))
                    .ToArray<object>()
            );

    /// <summary>A file to save, named after the scenario.</summary>
    public static IResult Download(OutputFile file) =>
        Results.File(
            file.ToBytes(),
            Bundle.NamesZip(file.Name)
                ? "application/zip"
                : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            file.Name
        );

    public static void Map(IEndpointRouteBuilder routes, EditedScenario desk)
    {
        RouteGroupBuilder api = Group(routes, "Scenario");
        SemaphoreSlim uploads = new(1);
        api.MapGet("/scenario", () => desk.State).WithSummary("The open scenario's tables and faults.");
        api.MapPut("/scenario", (HttpRequest request, string name = "scenario") => Upload(request, name, desk, uploads))
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary("Opens the workbook or zip in the body. Faults in its cells don't stop that.");
        api.MapPost("/scenario/example", () => desk.Open("wendmark", NewCommand.Example, []))
            .WithSummary("Opens the example.");
        api.MapPost("/scenario/starter", () => desk.Open("starter", ScenarioBook.Starter, []))
            .WithSummary("Opens the small starter.");
        api.MapPost("/scenario/undo", ([Description(Version)] long? version) => desk.Undo(version))
            .WithSummary("Takes back the last change or opening.");
        foreach (string extension in (string[])["xlsx", "zip"])
        {
            api.MapGet($"/scenario.{extension}", () => Save(desk, extension))
                .Produces<Stream>(contentType: "application/octet-stream")
                .WithSummary($"The scenario as {extension}.");
        }

        api.MapPost("/loops", (LoopOrder loop, [Description(Version)] long? version) =>
                desk.Edit(version, draft => AddLoop(draft, loop), mustBeSound: true)
            )
            .WithSummary("Puts a passing loop on a section, and gives the fixed trains their times there.");
        MapTables(Group(routes, "Tables").MapGroup("/tables/{table}"), desk);
    }

    private static void MapTables(RouteGroupBuilder api, EditedScenario desk)
    {
        api.MapGet("", (string table, string find = "", int offset = 0, int limit = 100) =>
                TableView.Page(TableView.Find(desk.Current.RequireOpen().Book, table), find, offset, limit)
            )
            .WithSummary("Up to 1,000 of the rows that hold the text to find.");
        api.MapPost(
                "/rows",
                (
                    string table,
                    RowCells row,
                    [Description(Version)] long? version,
                    [Description("Refuse a row that has faults.")] bool sound = true
                ) => Edit(table, version, sound, own => Append(own, TableView.Cells(own, row)))
            )
            .WithSummary("Adds a row, such as a request or a closure.");
        api.MapPatch("/rows/{row:int}", (string table, int row, RowCells cells, [Description(Version)] long? version) =>
                Edit(table, version, false, own => own.Change(TableView.IndexOf(own, row), TableView.Cells(own, cells)))
            )
            .WithSummary("Changes cells of a row, even if that makes faults. The first row is 2.");
        api.MapDelete("/rows/{row:int}", (string table, int row, [Description(Version)] long? version) =>
                Edit(table, version, false, own => own with { Rows = own.Rows.RemoveAt(TableView.IndexOf(own, row)) })
            )
            .WithSummary("Removes a row. Without its last locomotive, the fleet is sized.");
        api.MapPut(
                "/columns/{position:int}",
                (string table, int position, Heading heading, [Description(Version)] long? version) =>
                    Edit(table, version, false, own =>
                        position >= 0 && position < own.Header.Length
                            ? own with
                            {
                                Header =
                                [
                                    .. own.Header[..position],
                                    heading.Name.Trim(),
                                    .. own.Header[(position + 1)..],
                                ],
                            }
                            : throw Refusal.Missing($"column {position}", "Columns are numbered from 0.")
                    )
            )
            .WithSummary("Renames a column, counted from 0.");

        // An empty table of locomotives is a fleet of none, which is never what removing the last one means.
        ScenarioState Edit(string name, long? version, bool mustBeSound, Func<BookTable, BookTable> change) =>
            desk.Edit(
                version,
                draft =>
                    change(TableView.Find(draft.Book, name)) is var table
                    && table.Rows.Count == 0
                    && table.Name == TableSchema.Locomotives.Name
                        ? draft.Book with
                        {
                            Tables = draft.Book.Tables.RemoveAll(other => other.Name == table.Name),
                        }
                        : draft.Book.With(table),
                mustBeSound
            );
    }

    private static BookTable Append(BookTable table, Dictionary<string, string> cells)
    {
        string[] columns = [.. cells.Keys.Where(column => cells[column].Length > 0)];
        return table.Append(columns, [Array.ConvertAll(columns, column => cells[column])]);
    }

    private static async Task<ScenarioState> Upload(
        HttpRequest request,
        string name,
        EditedScenario desk,
        SemaphoreSlim uploads
    )
    {
        if (!await uploads.WaitAsync(0))
        {
            throw new Refusal(
                StatusCodes.Status409Conflict,
                "busy",
                "Another file is being opened.",
                "Try again when it is."
            );
        }

        try
        {
            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                MostUploadBytes;
            using MemoryStream body = new();
            await request.Body.CopyToAsync(body);
            (FaultLog faults, string file) = (new(), name.Split('/', '\\')[^1]);
            TableSource source = TableSource.Open(
                StoredFile.InMemory(file, body.ToArray()),
                null,
                TableSchema.Stations,
                faults
            );
            ScenarioBook book = ScenarioBook.Read(source, faults);
            return book.Tables.Count > 0
                ? desk.Open(Path.GetFileNameWithoutExtension(file), book, faults.Warnings)
                : throw Refusal.Bad(
                    $"{file} holds no table that Highball knows.",
                    "Name its sheets or files stations, sections and so on, as in the starter."
                );
        }
        finally
        {
            uploads.Release();
        }
    }

    private static IResult Save(EditedScenario desk, string extension)
    {
        ScenarioVersion draft = desk.Current.RequireOpen();
        IResult file = Download(
            Bundle.Pack(
                $"{draft.Title}.{extension}",
                [.. draft.Book.Output(extension == "xlsx"), Guide.File],
                Guide.Find
            )
        );
        desk.MarkSaved(draft.Book);
        return file;
    }

    private static ScenarioBook AddLoop(ScenarioVersion draft, LoopOrder order)
    {
        Scenario scenario = draft.RequireSound();
        Network network = scenario.Network;
        if (
            (network.FindStation(order.From), network.FindStation(order.To)) is not (Station from, Station to)
            || network.SectionBetween(from, to) is not Section section
        )
        {
            throw Refusal.Bad(
                $"No section joins {order.From} and {order.To}.",
                "Name two neighbouring stations by their ids."
            );
        }

        decimal km = order.AtKm ?? section.LengthKm / 2;
        if (km <= 0 || km >= section.LengthKm)
        {
            throw Refusal.Bad(
                $"The section is {Words.Number(section.LengthKm)} km long.",
                "Put the loop between its ends."
            );
        }

        return order.Id.Trim() is [_, ..] id && network.FindStation(id) is null
            ? new NewLoop(
                id,
                section,
                from == section.From ? km : section.LengthKm - km,
                order.Tracks,
                order.LengthM
            ).AddTo(draft.Book, scenario)
            : throw Refusal.Bad("The loop needs an id that no station has.", "Give it another.");
    }
}
