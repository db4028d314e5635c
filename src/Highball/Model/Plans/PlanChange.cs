namespace Highball.Model;

/// <summary>One difference between a plan and an earlier one.</summary>
/// <param name="Kind"><c>train</c>, <c>light</c>, <c>group</c>, <c>locomotive</c> or <c>station</c>.</param>
/// <param name="Id">The train, group or locomotive; for a station, the train that calls there.</param>
/// <param name="What"><c>added</c>, <c>removed</c>, <c>retimed</c>, <c>rerouted</c> or <c>changed</c>.</param>
/// <param name="Before">The earlier state in words; empty if the earlier plan lacked the item.</param>
/// <param name="After">The later state in words; empty if the later plan lacks the item.</param>
/// <param name="Why">The cause, where one is known.</param>
internal sealed record PlanChange(string Kind, string Id, string What, string Before, string After, string Why = "");
