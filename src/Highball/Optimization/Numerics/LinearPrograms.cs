using Google.OrTools.LinearSolver;

namespace Highball.Optimization;

/// <summary>Linear and integer programmes on OR-Tools, which keep to a deadline.</summary>
internal static class LinearPrograms
{
    /// <summary>A linear programme on GLOP, set up to be changed and solved again from the last basis.</summary>
    public static Solver NewMinimisation()
    {
        Solver solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true");
        solver.Objective().SetMinimization();
        return solver;
    }

    /// <summary>
    /// An integer programme on SCIP. It gives up after a fixed amount of branching, so that runs repeat.
    /// </summary>
    public static Solver NewIntegerMaximisation(int mostNodes = 300)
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

        Timer watch = new(_ => _ = deadline.HasPassed && solver.InterruptSolve(), null, 20, 20);
        using MPSolverParameters exact = new();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Solver.ResultStatus status = solver.Solve(exact);

        // The solver must outlive any call that the watch has begun.
        watch.DisposeAsync().AsTask().Wait();
        return status;
    }
}
