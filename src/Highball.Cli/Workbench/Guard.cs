using Highball.Model;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace Highball.Cli.Workbench;

/// <summary>Lets in the workbench's own page and programs on this machine, and answers every failure as JSON.</summary>
internal static class Guard
{
    /// <summary>The limit for every request but an upload.</summary>
    public const int MostBodyBytes = 1 << 20;

    private static readonly string[] OwnHosts = ["127.0.0.1", "localhost"];

    public static async Task Admit(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers.ContentSecurityPolicy = "frame-ancestors 'self'";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        try
        {
            RefuseStrangers(context.Request);
            await next(context);
            int status = context.Response.StatusCode;
            if (!context.Response.HasStarted && status >= StatusCodes.Status400BadRequest)
            {
                throw new Refusal(status, "usage", $"{ReasonPhrases.GetReasonPhrase(status)}.", "See /openapi.json.");
            }
        }
        catch (Exception e) when (!context.Response.HasStarted)
        {
            context.Response.StatusCode = StatusOf(e);
            await context.Response.WriteAsJsonAsync(new Failure(FaultsOf(e)));
        }
    }

    public static Fault[] FaultsOf(Exception e) =>
        e is InputException input ? [.. input.Faults.Select(fault => Fault.Of(fault))] : [FaultOf(e)];

    private static Fault FaultOf(Exception e) =>
        e switch
        {
            Refusal refusal => new Fault(refusal.Code, refusal.Message, refusal.Remedy),
            BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } => new Fault(
                "too-large",
                $"An upload may have {ScenarioApi.MostUploadBytes >> 20} MB, and any other request 1 MB.",
                "Name a larger scenario when you start highball serve."
            ),
            BadHttpRequestException => new Fault("usage", (e.InnerException ?? e).Message, "See /openapi.json."),
            _ => Fault.Of(FailureReport.Of(e)),
        };

    private static int StatusOf(Exception e) =>
        e switch
        {
            InputException => StatusCodes.Status422UnprocessableEntity,
            Refusal refusal => refusal.Status,
            BadHttpRequestException bad => bad.StatusCode,
            _ => StatusCodes.Status500InternalServerError,
        };

    /// <summary>
    /// A foreign host name is how another site's page would reach loopback as its own. Browsers say where every other
    /// request comes from; only a link to the page itself may come from elsewhere.
    /// </summary>
    private static void RefuseStrangers(HttpRequest request)
    {
        bool isLink =
            HttpMethods.IsGet(request.Method) && request.Path == "/" && request.Headers["Sec-Fetch-Dest"] == "document";
        bool isOwnHost = OwnHosts.Contains(request.Host.Host, StringComparer.OrdinalIgnoreCase);
        bool isOwnOrigin = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        bool isOwnSite = request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin" or "none";
        if (!isOwnHost || !isOwnOrigin || !(isOwnSite || isLink))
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
