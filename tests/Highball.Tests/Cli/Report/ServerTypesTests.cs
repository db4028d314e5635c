using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Highball.Cli.Report;

namespace Highball.Tests.Cli;

/// <summary>Keeps the pages' TypeScript types true to the JSON that the command and the server write.</summary>
public sealed class ServerTypesTests
{
    private static readonly string WebFolder = Path.Combine(Surroundings.Repository, "web");

    [Fact]
    public async Task The_generated_types_are_up_to_date()
    {
        string path = Path.Combine(WebFolder, "src", "shared", "serverTypes.ts");
        string generated = await TypeScriptOf(new ServerSchema().ToJson());
        if (Environment.GetEnvironmentVariable("HIGHBALL_RENEW_TYPES") == "1")
        {
            File.WriteAllText(path, generated);
        }

        Assert.True(File.ReadAllText(path) == generated, $"{path} is stale. Renew it with: npm --prefix web run types");
    }

    [Fact]
    public void A_summary_has_every_key_that_the_pages_read()
    {
        using TempFolder folder = new();
        string catalogue = new Tables { Catalogue = "K,A,,9:00,,5 / K,B,9:30," }.WriteTo(folder);

        SummaryData first = SummaryOf(Surroundings.Example, "--out", folder["first"], "--locomotive-worth", "2");
        SummaryData second = SummaryOf(catalogue, "--out", folder["second"]);
        SummaryData third = SummaryOf(catalogue, "--out", folder["third"], "--from", folder["second"]);

        object?[] optionalParts =
        [
            first.Wagons,
            first.Locomotives,
            first.Stations,
            first.Feedback,
            second.Paths.Catalogue,
            third.Changes,
        ];
        Assert.All(optionalParts, Assert.NotNull);
    }

    private static SummaryData SummaryOf(params string[] arguments)
    {
        JsonSerializerOptions options = ServerSchema.Options();
        options.UnmappedMemberHandling = System.Text.Json.Serialization.JsonUnmappedMemberHandling.Skip;
        return Command
            .Run(["plan", .. arguments, "--iterations", "20", "--json"])
            .Json.Deserialize<SummaryData>(options)!;
    }

    private static async Task<string> TypeScriptOf(string schema)
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        ProcessStartInfo start = new("node", "schema-to-types.js")
        {
            WorkingDirectory = WebFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        using Process node = Process.Start(start)!;
        await node.StandardInput.WriteAsync(schema);
        node.StandardInput.Close();
        string types = await node.StandardOutput.ReadToEndAsync(token);
        await node.WaitForExitAsync(token);
        Assert.Equal(0, node.ExitCode);
        return types;
    }
}
