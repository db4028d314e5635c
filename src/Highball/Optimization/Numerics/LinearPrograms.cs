using Google.OrTools.LinearSolver;

namespace Highball.Optimization;

/// <summary>Linear and integer programmes on OR-Tools, which keep to a deadline.</summary>
internal static class LinearPrograms
{
    private const int DefaultNodeLimit = 300;
    private static readonly TimeSpan DeadlineCheckPeriod = TimeSpan.FromMilliseconds(20);

    /// <summary>A linear programme on GLOP, set up to be changed and solved again from the last basis.</summary>
    public static Solver NewMinimisation()
    {
        Solver solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true");
        solver.Objective().SetMinimization();
        return solver;
    }

    /// <summary>
    /// An integer programme on SCIP. It gives up after a fixed number of branching nodes, so that runs repeat.
    /// </summary>
    public static Solver NewIntegerMaximisation(int mostNodes = DefaultNodeLimit)
    {
        Solver solver = Solver.CreateSolver("SCIP");
        solver.SetSolverSpecificParametersAsString($"limits/totalnodes = {mostNodes}\nmisc/catchctrlc = FALSE");
        solver.Objective().SetMaximization();
        return solver;
    }

    /// <summary>Returns whether an optimum was found by the deadline.</summary>
    public static bool Solve(this Solver solver, Deadline deadline) =>
        Run(solver, deadline) == Solver.ResultStatus.OPTIMAL;

    /// <summary>Returns whether any solution was found by the deadline.</summary>
    public static bool SolveInteger(this Solver solver, Deadline deadline) =>
        Run(solver, deadline) is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;

    private static Solver.ResultStatus Run(Solver solver, Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return Solver.ResultStatus.NOT_SOLVED;
        }

        Timer watch = new(_ => InterruptIfLate(solver, deadline), null, DeadlineCheckPeriod, DeadlineCheckPeriod);
        using MPSolverParameters exact = new();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Solver.ResultStatus status = solver.Solve(exact);

        // The solver must outlive any call that the watch has begun.
        watch.DisposeAsync().AsTask().Wait();
        return status;
    }

    private static void InterruptIfLate(Solver solver, Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            solver.InterruptSolve();
        }
    }
}
