using Highball.Checking;
using Highball.Formats;
using Highball.Model;
using Highball.Planning;

if (args is not [string scenarioPath, string planPath])
{
    Console.Error.WriteLine("Name a scenario, and a folder for its plan.");
    return 2;
}

try
{
    Scenario scenario = ScenarioFiles.Read(scenarioPath);
    PlanResult result = Planner.Plan(scenario, new PlanOptions { Stages = null, TimeLimit = TimeSpan.FromSeconds(3) });
    Console.WriteLine($"Weight {result.Paths.Weight.Value} of at most {result.Paths.Weight.Bound}");
    foreach (Rejection rejection in result.Paths.Rejections.Take(3))
    {
        Console.WriteLine($"{rejection.Request}: {rejection.Explanation}");
    }

    PlanFiles.Write(planPath, result);
    return Checker.Check(scenario, PlanFiles.Read(planPath, scenario)).Count == 0 ? 0 : 1;
}
catch (InputException e)
{
    Console.Error.WriteLine(string.Join('\n', e.Faults));
    return 2;
}
