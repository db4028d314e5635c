namespace Highball.Model;

/// <summary>The trains that are added to a scenario, and the requests that are declared not to run.</summary>
public sealed class Plan
{
    internal Plan(IReadOnlyList<Train> trains, IReadOnlyList<string> rejectedRequests) =>
        (Trains, RejectedRequests) = (trains, rejectedRequests);

    /// <summary>The planned trains. In a plan that was read from files, they may break any rule.</summary>
    public IReadOnlyList<Train> Trains { get; }

    /// <summary>The ids of the requests that do not run.</summary>
    public IReadOnlyList<string> RejectedRequests { get; }

    /// <summary>What looked wrong in the plan's files, but did not stop them being read.</summary>
    internal IReadOnlyList<InputFault> Warnings { get; init; } = [];
}
