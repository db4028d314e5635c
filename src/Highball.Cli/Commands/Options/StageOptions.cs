using System.CommandLine;
using System.CommandLine.Parsing;
using Highball.Formats;
using Highball.Locomotives;
using Highball.Model;
using Highball.Planning;
using Highball.Stations;
using Highball.Wagons;

namespace Highball.Cli.Commands;

/// <summary>The options of <c>highball plan</c> that choose its stages and their methods.</summary>
internal sealed class StageOptions
{
    private static readonly string[] StageNames = [.. Enum.GetValues<Stages>().Select(Names.Of)];
    private static readonly string[][] MethodNames =
    [
        PlanOptions.MethodNames,
        [.. WagonPlanner.Methods],
        [.. LocomotivePlanner.Methods],
        StationPlanner.Methods,
    ];

    private readonly Option<string> stages = new("--stages")
    {
        HelpName = "LIST",
        Description =
            $"Some of {string.Join(',', StageNames)}. Paths are always planned; the default adds the stages that the scenario has data for.",
    };
    private readonly Option<string> methods = new("--method")
    {
        HelpName = "LIST",
        Description =
            $"search (the default), or a baseline for each stage: {string.Join("; ", MethodNames.Zip(StageNames, (names, stage) => $"{string.Join(", ", names.Skip(1))} for {stage}"))}.",
    };
    private readonly Option<decimal?> depth = SearchOptions.Number(
        "--depth",
        "N",
        $"How many legs ahead route-tree looks. The default is {PlanOptions.DefaultTreeDepth}.",
        1,
        50
    );

    public StageOptions(Command command)
    {
        stages.Validators.Add(result => CheckNames(result, "stage", StageNames));
        methods.Validators.Add(result =>
        {
            CheckNames(result, "method", [.. MethodNames.SelectMany(names => names).Distinct()]);
            foreach (string[] names in MethodNames.Where(names => Items(result).Intersect(names.Skip(1)).Count() > 1))
            {
                result.AddError($"A stage has one method, not {Words.List(Items(result).Intersect(names.Skip(1)))}.");
            }
        });
        command.Add(stages);
        command.Add(methods);
        command.Add(depth);
    }

    /// <summary>
    /// The stages that are named, or else those that the scenario has data for; and any whose baseline is named.
    /// </summary>
    public Stages Asked(ParseResult arguments, Scenario scenario)
    {
        string[] named = Items(arguments.GetResult(stages));
        IEnumerable<Stages> all = Enum.GetValues<Stages>()
            .Where(
                (stage, index) =>
                    named.Contains(StageNames[index])
                    || Method(arguments, index) > 0
                    || (named.Length == 0 && new StageShares(scenario, null).Runs(stage))
            );
        return all.Aggregate(Stages.Paths, (some, stage) => some | stage);
    }

    public PathMethod PathMethod(ParseResult arguments) => (PathMethod)Method(arguments, 0);

    public WagonMethod WagonMethod(ParseResult arguments) => (WagonMethod)Method(arguments, 1);

    public LocomotiveMethod LocomotiveMethod(ParseResult arguments) => (LocomotiveMethod)Method(arguments, 2);

    public StationMethod StationMethod(ParseResult arguments) => (StationMethod)Method(arguments, 3);

    public int TreeDepth(ParseResult arguments) => (int?)arguments.GetValue(depth) ?? PlanOptions.DefaultTreeDepth;

    private static string[] Items(OptionResult? result) =>
        [.. result?.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)) ?? []];

    private static void CheckNames(OptionResult result, string noun, string[] known)
    {
        foreach (string name in Items(result).Except(known))
        {
            result.AddError($"This version has no {noun} \"{name}\". It has {Words.List(known, known.Length)}.");
        }
    }

    private int Method(ParseResult arguments, int stage) =>
        Items(arguments.GetResult(methods)).Select(name => Array.IndexOf(MethodNames[stage], name)).Append(0).Max();
}
