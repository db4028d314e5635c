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

    private readonly WebApplication app;
    private readonly Runner runner = new();

    /// <param name="desk">The scenario.</param>
    /// <param name="port">Null for the usual one if it is free, and 0 for any.</param>
    /// <exception cref="InputException">It can't listen there.</exception>
    public Server(EditedScenario desk, int? port)
    {
        try
        {
            app = Start(desk, port ?? UsualPort);
        }
        catch (Exception e) when (e is IOException or System.Net.Sockets.SocketException)
        {
            app = port is null
                ? Start(desk, 0)
                : throw new InputException(
                    new InputFault(
                        "usage",
                        "highball serve",
                        $"It can't listen on port {port}: {e.Message}",
                        "Name another with --port."
                    )
                );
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

    private WebApplication Start(EditedScenario desk, int port)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(
            new()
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
                (kestrel.AddServerHeader, kestrel.Limits.MaxRequestBodySize, kestrel.Limits.MaxConcurrentConnections) =
                    (false, Guard.MostBodyBytes, 100);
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
        WebApplication built = builder.Build();
        built.Use(Guard.Admit);
        built.MapOpenApi("/openapi.json");
        built.MapGet("/", () => Results.Bytes(Pages.Workbench(), "text/html; charset=utf-8")).ExcludeFromDescription();
        ScenarioApi.Map(built, desk);
        PlanApi.Map(built, desk, runner);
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
