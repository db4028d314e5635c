using Google.OrTools.LinearSolver;

namespace Highball.Optimization;

/// <summary>Linear programmes on OR-Tools' GLOP, set up to be changed and solved again from the last basis.</summary>
internal static class LinearPrograms
{
    public static Solver NewMinimisation()
    {
        Solver solver = Solver.CreateSolver("GLOP");
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false use_dual_simplex:true");
        solver.Objective().SetMinimization();
        return solver;
    }

    /// <summary>Returns whether an optimum was found by the deadline.</summary>
    public static bool Solve(this Solver solver, Deadline deadline)
    {
        if (deadline.HasPassed)
        {
            return false;
        }

        Timer watch = new(_ => _ = deadline.HasPassed && solver.InterruptSolve(), null, 20, 20);
        bool isSolved = solver.Solve() == Solver.ResultStatus.OPTIMAL;

        // The solver must outlive any call that the watch has begun.
        watch.DisposeAsync().AsTask().Wait();
        return isSolved;
    }
}
