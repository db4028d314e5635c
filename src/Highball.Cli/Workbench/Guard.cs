using Highball.Model;
using Microsoft.AspNetCore.Http;

namespace Highball.Cli.Workbench;

/// <summary>Lets in the workbench's own page and programs on this machine, and answers every failure as JSON.</summary>
internal static class Guard
{
    /// <summary>For all but an upload.</summary>
    public const int MostBodyBytes = 1 << 20;

    private static readonly string[] OwnHosts = ["127.0.0.1", "localhost"];

    public static async Task Admit(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions, headers.ContentSecurityPolicy) = (
            "no-store",
            "nosniff",
            "frame-ancestors 'self'"
        );
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            RefuseStrangers(context.Request);
            await next(context);
            if (context.Response is { HasStarted: false, StatusCode: >= 400 and int status })
            {
                throw new Refusal(
                    status,
                    "usage",
                    $"{Microsoft.AspNetCore.WebUtilities.ReasonPhrases.GetReasonPhrase(status)}.",
                    "See /openapi.json."
                );
            }
        }
        catch (Exception e) when (!context.Response.HasStarted)
        {
            (context.Response.StatusCode, Fault[] faults) = Describe(e);
            await context.Response.WriteAsJsonAsync(new Failure(faults));
        }
    }

    public static (int Status, Fault[] Faults) Describe(Exception e) =>
        e switch
        {
            InputException input => (
                StatusCodes.Status422UnprocessableEntity,
                [.. input.Faults.Select(fault => Fault.Of(fault))]
            ),
            Refusal refusal => (refusal.Status, [new(refusal.Code, refusal.Message, refusal.Remedy)]),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } bad => (
                bad.StatusCode,
                [
                    new(
                        "too-large",
                        $"An upload may have {ScenarioApi.MostUploadBytes >> 20} MB, and any other request 1 MB.",
                        "Name a larger scenario when you start highball serve."
                    ),
                ]
            ),
            BadHttpRequestException bad => (
                bad.StatusCode,
                [new("usage", (bad.InnerException ?? bad).Message, "See /openapi.json.")]
            ),
            _ => (
                StatusCodes.Status500InternalServerError,
                [
                    new(
                        "internal",
                        $"Internal error ({e.GetType().Name}): {e.Message}",
                        "Please report it, with the input."
                    ),
                ]
            ),
        };

    /// <summary>
    /// A foreign host name is how another site's page would reach loopback as its own. Browsers say where every other
    /// request comes from; only a link to the page itself may come from elsewhere.
    /// </summary>
    private static void RefuseStrangers(HttpRequest request)
    {
        bool isLink =
            HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document";
        if (
            !OwnHosts.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase)
            || (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}")
            || (!isLink && $"{request.Headers["Sec-Fetch-Site"]}" is not ("" or "same-origin" or "none"))
        )
        {
            throw new Refusal(
                StatusCodes.Status403Forbidden,
                "forbidden",
                "The workbench answers only its own page.",
                "Open the address that highball serve printed."
            );
        }
    }
}

/// <summary>A request that can't be met, with the status to answer it with.</summary>
internal sealed class Refusal(int status, string code, string message, string remedy) : Exception(message)
{
    public int Status => status;

    public string Code => code;

    public string Remedy => remedy;

    public static Refusal Missing(string what, string remedy) =>
        new(StatusCodes.Status404NotFound, "not-found", $"There is no {what}.", remedy);

    public static Refusal Bad(string cause, string remedy) =>
        new(StatusCodes.Status422UnprocessableEntity, "usage", cause, remedy);
}
