using System.CommandLine;
using System.CommandLine.Parsing;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

namespace Highball.Cli.Commands;

/// <summary>The options of <c>highball plan</c> that choose its stages and their methods.</summary>
internal sealed class StageOptions
{
    private static readonly Stages[] AllStages = Enum.GetValues<Stages>();
    private static readonly string[] StageNames = [.. AllStages.Select(EnumNames.Of)];

    private readonly Option<string> stages = new("--stages")
    {
        HelpName = "LIST",
        Description =
            $"The stages to plan, from {string.Join(',', StageNames)}. Paths are always planned. "
            + "By default, so is every stage that the scenario has data for.",
    };
    private readonly Option<string> methods = new("--method")
    {
        HelpName = "LIST",
        Description = $"search (the default), or a baseline for each stage: {DescribeBaselines()}.",
    };
    private readonly Option<decimal?> depth = NumberOption.Whole(
        "--depth",
        "N",
        $"How many trips ahead the route-tree method looks. The default is {PlanOptions.DefaultTreeDepth}.",
        least: 1,
        most: 50
    );

    public StageOptions(Command command)
    {
        stages.Validators.Add(result => CheckNames(result, "stage", StageNames));
        methods.Validators.Add(CheckMethods);
        command.AddOptions(stages, methods, depth);
    }

    /// <summary>
    /// The stages that are named, or else the stages that the scenario has data for. Naming a stage's baseline also
    /// asks for that stage.
    /// </summary>
    public Stages Asked(ParseResult arguments, Scenario scenario)
    {
        string[] named = Items(arguments.GetResult(stages));
        Stages asked = Stages.Paths;
        foreach (Stages stage in AllStages)
        {
            bool isWanted =
                named.Length > 0 ? named.Contains(EnumNames.Of(stage)) : new StageShares(scenario, null).Runs(stage);
            if (isWanted || BaselineName.Of(stage).Intersect(MethodNames(arguments)).Any())
            {
                asked |= stage;
            }
        }

        return asked;
    }

    public PathMethod PathMethodOf(ParseResult arguments) =>
        BaselineName.Choose(MethodNames(arguments), PathMethod.Search);

    public WagonMethod WagonMethodOf(ParseResult arguments) =>
        BaselineName.Choose(MethodNames(arguments), WagonMethod.Search);

    public LocomotiveMethod LocomotiveMethodOf(ParseResult arguments) =>
        BaselineName.Choose(MethodNames(arguments), LocomotiveMethod.Search);

    public StationMethod StationMethodOf(ParseResult arguments) =>
        BaselineName.Choose(MethodNames(arguments), StationMethod.Search);

    public int TreeDepthOf(ParseResult arguments) => (int?)arguments.GetValue(depth) ?? PlanOptions.DefaultTreeDepth;

    private static string DescribeBaselines() =>
        string.Join(
            "; ",
            AllStages.Select(stage => $"{string.Join(", ", BaselineName.Of(stage))} for {EnumNames.Of(stage)}")
        );

    private static string[] Items(OptionResult? result) =>
        result is null
            ? []
            : [.. result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries))];

    private static void CheckMethods(OptionResult result)
    {
        CheckNames(result, "method", [BaselineName.SearchName, .. AllStages.SelectMany(BaselineName.Of)]);
        foreach (Stages stage in AllStages)
        {
            string[] named = [.. Items(result).Intersect(BaselineName.Of(stage))];
            if (named.Length > 1)
            {
                result.AddError($"A stage has one method, not {Words.List(named)}.");
            }
        }
    }

    private static void CheckNames(OptionResult result, string noun, string[] known)
    {
        foreach (string name in Items(result).Except(known))
        {
            result.AddError($"There is no {noun} \"{name}\". The {noun}s are {Words.List(known, known.Length)}.");
        }
    }

    private string[] MethodNames(ParseResult arguments) => Items(arguments.GetResult(methods));
}
