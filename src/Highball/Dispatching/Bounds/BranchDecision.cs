namespace Highball.Dispatching;

/// <summary>What a branch of an <see cref="OrderTree"/> decides.</summary>
internal abstract record BranchDecision
{
    /// <summary>The decision above this one in the tree; null below the root.</summary>
    public BranchDecision? Parent { get; init; }

    /// <summary>The decision of the other branch.</summary>
    public abstract BranchDecision Opposite();
}

/// <summary>The second train may use the resource only after the first train has left it.</summary>
internal sealed record OrderDecision(int First, int Second, int Resource) : BranchDecision
{
    public override BranchDecision Opposite() => new OrderDecision(Second, First, Resource);

    /// <summary>Whether this orders two trains on a resource, either way round.</summary>
    public bool Orders(int train, int otherTrain, int resource) =>
        Resource == resource && ((First == train && Second == otherTrain) || (First == otherTrain && Second == train));
}

/// <summary>A train's route runs through an operation, or does not.</summary>
/// <param name="Operation">The operation's number in the <see cref="OrderRelaxation"/>.</param>
/// <param name="IsOnRoute">Whether the route runs through it.</param>
internal sealed record RouteDecision(int Operation, bool IsOnRoute) : BranchDecision
{
    public override BranchDecision Opposite() => new RouteDecision(Operation, !IsOnRoute);
}
