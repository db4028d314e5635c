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

    internal const string VersionHelp =
        "The version that the change is meant for. If the scenario has another version, the answer is 409.";

    private static readonly int[] FailureStatuses =
    [
        StatusCodes.Status400BadRequest,
        StatusCodes.Status403Forbidden,
        StatusCodes.Status404NotFound,
        StatusCodes.Status409Conflict,
        StatusCodes.Status422UnprocessableEntity,
    ];

    public static RouteGroupBuilder Group(IEndpointRouteBuilder routes, string tag) =>
        routes
            .MapGroup("/api")
            .WithTags(tag)
            .WithMetadata(
                FailureStatuses
                    .Select(status => new ProducesResponseTypeMetadata(status, typeof(Failure), ["application/json"]))
                    .ToArray<object>()
            );

    /// <summary>A file to save, named after the scenario.</summary>
    public static IResult Download(OutputFile file) =>
        Results.File(
            file.ToBytes(),
            OutputBundle.NamesZip(file.Name)
                ? "application/zip"
                : "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            file.Name
        );

    public static void Map(IEndpointRouteBuilder routes, EditedScenario edited)
    {
        RouteGroupBuilder api = Group(routes, "Scenario");
        SemaphoreSlim uploads = new(1);
        api.MapGet("/scenario", () => edited.State).WithSummary("The open scenario's tables and faults.");
        api.MapPut("/scenario", (HttpRequest request, string name = "scenario") =>
                Upload(request, name, edited, uploads)
            )
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary("Opens the workbook or zip in the body. Faults in its cells don't stop that.");
        api.MapPost("/scenario/example", () => edited.Open("wendmark", NewCommand.Example, []))
            .WithSummary("Opens the example.");
        api.MapPost("/scenario/starter", () => edited.Open("starter", ScenarioBook.Starter, []))
            .WithSummary("Opens the small starter.");
        api.MapPost("/scenario/undo", ([Description(VersionHelp)] long? version) => edited.Undo(version))
            .WithSummary("Takes back the last change or opening.");
        foreach (string extension in (string[])["xlsx", "zip"])
        {
            api.MapGet($"/scenario.{extension}", () => Save(edited, extension))
                .Produces<Stream>(contentType: "application/octet-stream")
                .WithSummary($"The scenario as {extension}.");
        }

        api.MapPost("/loops", (LoopOrder loop, [Description(VersionHelp)] long? version) =>
                edited.Edit(version, snapshot => AddLoop(snapshot, loop), mustBeSound: true)
            )
            .WithSummary("Puts a passing loop on a section, and gives the fixed trains their times there.");
    }

    private static async Task<ScenarioState> Upload(
        HttpRequest request,
        string name,
        EditedScenario edited,
        SemaphoreSlim uploads
    )
    {
        if (!await uploads.WaitAsync(0))
        {
            throw Refusal.Busy("Another file is being opened.", "Try again when that file is open.");
        }

        try
        {
            request.HttpContext.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize =
                MostUploadBytes;
            using MemoryStream body = new();
            await request.Body.CopyToAsync(body);
            FaultLog faults = new();
            string file = name.Split('/', '\\')[^1];
            TableSource source = TableSource.Open(
                StoredFile.InMemory(file, body.ToArray()),
                null,
                TableSchema.Stations,
                faults
            );
            ScenarioBook book = ScenarioBook.Read(source, faults);
            if (book.Tables.Count == 0)
            {
                throw Refusal.Bad(
                    $"{file} holds no table that Highball knows.",
                    "Name its sheets or files stations, sections and so on, as in the starter."
                );
            }

            return edited.Open(Path.GetFileNameWithoutExtension(file), book, faults.Warnings);
        }
        finally
        {
            uploads.Release();
        }
    }

    private static IResult Save(EditedScenario edited, string extension)
    {
        ScenarioVersion snapshot = edited.Current.RequireOpen();
        IResult file = Download(
            OutputBundle.Pack(
                $"{snapshot.Title}.{extension}",
                [.. snapshot.Book.Output(extension == "xlsx"), Guide.File],
                Guide.Find
            )
        );
        edited.MarkSaved(snapshot.Book);
        return file;
    }

    private static ScenarioBook AddLoop(ScenarioVersion snapshot, LoopOrder order)
    {
        Scenario scenario = snapshot.RequireSound();
        Network network = scenario.Network;
        Station? from = network.FindStation(order.From);
        Station? to = network.FindStation(order.To);
        Section? section = from is null || to is null ? null : network.SectionBetween(from, to);
        if (section is null)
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

        string id = order.Id.Trim();
        if (id.Length == 0 || network.FindStation(id) is not null)
        {
            throw Refusal.Bad("The loop needs an id that no station has.", "Give the loop another id.");
        }

        decimal kmAlongSection = from == section.From ? km : section.LengthKm - km;
        return new NewLoop(id, section, kmAlongSection, order.Tracks, order.LengthM).AddTo(snapshot.Book, scenario);
    }
}
