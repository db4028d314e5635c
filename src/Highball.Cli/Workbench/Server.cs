using System.Net;
using System.Text.Json;
using System.Text.Json.Serialization;
using Highball.Cli.Report;
using Highball.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Highball.Cli.Workbench;

/// <summary>
/// The workbench's web server, on loopback. No variable or configuration file can make it listen elsewhere.
/// </summary>
internal sealed class Server : IDisposable
{
    public const int UsualPort = 4472;

    private const int AnyPort = 0;
    private const int MostConnections = 100;

    private readonly WebApplication app;
    private readonly Runner runner = new();

    /// <param name="edited">The scenario.</param>
    /// <param name="port">The port; null for the usual port if that is free, or 0 for any free port.</param>
    /// <exception cref="InputException">The server can't listen on that port.</exception>
    public Server(EditedScenario edited, int? port)
    {
        try
        {
            app = Start(edited, port ?? UsualPort);
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            if (port is not null)
            {
                string message = $"The workbench can't listen on port {port}: {e.Message}";
                throw new InputException(
                    new InputFault("usage", "highball serve", message, "Name another port with --port.")
                );
            }

            app = Start(edited, AnyPort);
        }
    }

    public string Url => app.Urls.Single() + "/";

    /// <summary>The API's JSON is strict: an unknown key, a missing key or a wrong type is refused.</summary>
    public static void ConfigureJson(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        options.RespectNullableAnnotations = true;
        options.RespectRequiredConstructorParameters = true;
        options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        options.Encoder = null;
        options.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, allowIntegerValues: false));
    }

    public void Dispose()
    {
        runner.Dispose();
        app.StopAsync(TimeSpan.FromSeconds(1)).GetAwaiter().GetResult();
        ((IDisposable)app).Dispose();
    }

    private static WebApplication Build(int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions
            {
                ApplicationName = typeof(Server).Assembly.GetName().Name,
                ContentRootPath = AppContext.BaseDirectory,
            }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = Guard.MostBodyBytes;
                kestrel.Limits.MaxConcurrentConnections = MostConnections;
            });
        builder.Services.AddRouting().Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true);
        builder.Services.AddSingleton<IHostLifetime, CommandLifetime>();
        builder.Services.ConfigureHttpJsonOptions(json => ConfigureJson(json.SerializerOptions));
        builder.Services.AddOpenApi(api =>
            api.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info = new() { Title = "Highball workbench", Version = "1" };
                    return Task.CompletedTask;
                }
            )
        );
        return builder.Build();
    }

    private WebApplication Start(EditedScenario edited, int port)
    {
        WebApplication built = Build(port);
        built.Use(Guard.Admit);
        built.MapOpenApi("/openapi.json");
        built.MapGet("/", () => Results.Bytes(Pages.Workbench(), "text/html; charset=utf-8")).ExcludeFromDescription();
        ScenarioApi.Map(built, edited);
        new TableApi(edited).Map(built);
        PlanApi.Map(built, edited, runner);
        try
        {
            built.Start();
            return built;
        }
        catch
        {
            ((IDisposable)built).Dispose();
            throw;
        }
    }

    /// <summary>The command handles signals, so the host must not.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
