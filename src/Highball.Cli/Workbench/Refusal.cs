using Microsoft.AspNetCore.Http;

namespace Highball.Cli.Workbench;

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

    public static Refusal Busy(string cause, string remedy) =>
        new(StatusCodes.Status409Conflict, "busy", cause, remedy);
}
