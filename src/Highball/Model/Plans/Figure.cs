namespace Highball.Model;

/// <summary>An optimised figure, with a proof of how good it could at best be.</summary>
public sealed class Figure
{
    internal Figure(decimal value, decimal bound, string boundOver) =>
        (Value, Bound, BoundOver) = (value, bound, boundOver);

    /// <summary>What the plan reaches.</summary>
    public decimal Value { get; }

    /// <summary>No plan among <see cref="BoundOver"/> does better than this.</summary>
    public decimal Bound { get; }

    /// <summary>The plans that the bound ranges over, in words.</summary>
    public string BoundOver { get; }

    /// <summary>Whether the value meets the bound.</summary>
    public bool IsOptimal => Value == Bound;

    internal string Status => IsOptimal ? "optimal" : "feasible";
}
