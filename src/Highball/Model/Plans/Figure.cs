namespace Highball.Model;

/// <summary>A figure that a stage optimises, with a proven bound on how good the figure could at best be.</summary>
public sealed class Figure
{
    internal Figure(decimal value, decimal bound, string boundOver)
    {
        Value = value;
        Bound = bound;
        BoundOver = boundOver;
    }

    /// <summary>Gets the value that the plan reaches.</summary>
    public decimal Value { get; }

    /// <summary>
    /// Gets the bound. No plan among those that <see cref="BoundOver"/> describes has a better value.
    /// </summary>
    public decimal Bound { get; }

    /// <summary>Gets a description of the plans that the bound holds for.</summary>
    public string BoundOver { get; }

    /// <summary>Gets whether the value meets the bound, which proves that the value is the best.</summary>
    public bool IsOptimal => Value == Bound;

    /// <summary>The word for <see cref="IsOptimal"/> in summaries.</summary>
    internal string Status => IsOptimal ? "optimal" : "feasible";
}
