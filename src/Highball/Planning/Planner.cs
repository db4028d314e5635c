using System.Diagnostics;
using Highball.Checking;
using Highball.Locomotives;
using Highball.Model;
using Highball.Optimization;
using Highball.Paths;
using Highball.Wagons;

namespace Highball.Planning;

/// <summary>Makes plans.</summary>
public static class Planner
{
    /// <summary>Runs the stages in order, within one time limit, and checks the plan.</summary>
    /// <param name="scenario">The network, the fixed trains and the requests.</param>
    /// <param name="options">The limits and the method; the defaults if null.</param>
    /// <param name="cancellation">
    /// Ends the search early. The best plan so far is returned, and nothing is thrown.
    /// </param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A limit is negative, or the number of threads is below one.
    /// </exception>
    /// <exception cref="InvalidOperationException">The plan failed its check, which is a fault in Highball.</exception>
    public static PlanResult Plan(
        Scenario scenario,
        PlanOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new();
        ArgumentOutOfRangeException.ThrowIfLessThan(
            options.TimeLimit ?? TimeSpan.Zero,
            TimeSpan.Zero,
            nameof(options.TimeLimit)
        );
        ArgumentOutOfRangeException.ThrowIfNegative(options.Iterations ?? 0, nameof(options.Iterations));
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Threads ?? 1, 1, nameof(options.Threads));

        StageShares stages = new(scenario, options.Stages);
        TimeSpan? limit = options.TimeLimit ?? (options.Iterations is null ? stages.DefaultTimeLimit : null);
        Deadline deadline = Deadline.After(options.TimeLeft ?? limit, cancellation);
        int threads = options.ThreadsToUse;

        // This fills the core that is idle while the planner sets up.
        Task<int> fixedConflicts = new(() => Checker.Check(scenario).Count, TaskCreationOptions.LongRunning);
        if (threads > 1)
        {
            fixedConflicts.Start();
        }
        else
        {
            fixedConflicts.RunSynchronously();
        }

        SearchBudget budget = new(deadline, options.Iterations, options.Seed, threads);
        PathPlanner pathPlanner = new(
            scenario,
            PlanOptions.MethodNames[(int)options.PathMethod],
            stages.BudgetFor(Stages.Paths, budget),
            options.OnPathProgress
        )
        {
            FirstPlanBy = stages.Names.Length > 1 ? budget.ForProof(0.75) : null,
            ShortensJourneys = !stages.Runs(Stages.Wagons) || !WagonPlanner.RetimesMost(scenario),
        };
        (Schedule schedule, WagonsResult? wagons) = (pathPlanner.Plan(), null);
        if (stages.Runs(Stages.Wagons))
        {
            WagonPlanner planner = new(
                pathPlanner.Problem,
                schedule,
                stages.BudgetFor(Stages.Wagons, budget),
                options.OnWagonProgress
            );
            (schedule, wagons) =
                options.WagonMethod == WagonMethod.Genetic ? planner.PlanByGeneticAlgorithm() : planner.PlanBySearch();
        }

        PathsResult paths = pathPlanner.Explain(
            schedule,
            wagons is not null,
            stages.Runs(Stages.Locomotives) || stages.Runs(Stages.Stations) ? budget.ForProof(0.2) : deadline
        );
        LocomotivesResult? locomotives = stages.Runs(Stages.Locomotives)
            ? PlanLocomotives(scenario, paths, options, stages.BudgetFor(Stages.Locomotives, budget))
            : null;

        Train[] trains = [.. paths.Trains, .. locomotives?.LightEngines ?? []];
        StationsResult? stations = stages.Runs(Stages.Stations)
            ? StationsPlanner.Plan(
                [.. scenario.Sites.Select(site => site.Work(scenario, trains))],
                options.StationMethod,
                stages.BudgetFor(Stages.Stations, budget),
                options.OnStationProgress
            )
            : null;
        Plan plan = new(trains, [.. paths.Rejections.Select(rejection => rejection.Request)])
        {
            Connections = wagons?.Connections ?? [],
            Carriages = wagons?.Carriages ?? [],
            UndeliveredGroups = [.. wagons?.Undelivered.Select(group => group.Group) ?? []],
            HoldsWagons = wagons is not null,
            Rosters = locomotives?.Rosters ?? [],
            UnhauledTrains = [.. locomotives?.Unhauled.Select(train => train.Train) ?? []],
            HoldsLocomotives = locomotives is not null,
            StationRoutes = [.. stations?.Movements.Select(movement => movement.Route) ?? []],
            UnroutedCalls = [.. stations?.UnroutedCalls.Select(call => call.Name) ?? []],
            HoldsStations = stations is not null,
        };
        Audit.Vouch(scenario, plan, paths, wagons, locomotives);
        return new(
            scenario,
            plan,
            paths,
            new(options.Seed, threads, limit, options.Iterations, cancellation.IsCancellationRequested)
            {
                Stages = stages.Names,
            }
        )
        {
            Wagons = wagons,
            Locomotives = locomotives,
            Stations = stations,
            FixedConflicts = fixedConflicts.GetAwaiter().GetResult(),
        };
    }

    /// <summary>Plans the scenario without and with its wagons, and compares those with single-group trains.</summary>
    internal static Comparison Compare(Scenario scenario, PlanOptions limits, CancellationToken cancellation)
    {
        Stopwatch clock = Stopwatch.StartNew();
        Plan apart = Plan(
            scenario,
            new(limits) { PathMethod = PathMethod.FirstComeFirstServed, TimeLimit = limits.TimeLimit / 4 },
            cancellation
        ).Plan;
        PlanOptions options = new(limits)
        {
            Stages = Stages.Wagons,
            SpentElsewhere = limits.SpentElsewhere + clock.Elapsed,
        };
        return new(scenario, Plan(scenario, options, cancellation), apart);
    }

    private static LocomotivesResult PlanLocomotives(
        Scenario scenario,
        PathsResult paths,
        PlanOptions options,
        SearchBudget budget
    )
    {
        LocomotivePlanner planner = new(scenario, paths.Trains, budget, options.OnFleetProgress);
        return options.LocomotiveMethod == LocomotiveMethod.RouteTree
            ? planner.PlanByRouteTree(options.TreeDepth)
            : planner.PlanBySearch();
    }
}
