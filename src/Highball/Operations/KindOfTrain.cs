using Highball.Model;

namespace Highball.Operations;

/// <summary>All that decides a train's rules. Trains of one kind share their <see cref="TrainRules"/>.</summary>
/// <param name="Role">What the train is to the planner.</param>
/// <param name="Type">Its train type; null if it has none.</param>
/// <param name="SpeedKmh">Its top speed; null if only the sections limit it.</param>
/// <param name="LengthM">Its length; null if it keeps every limit on length.</param>
/// <param name="Tonnes">Its weight; null if it keeps every limit on weight.</param>
/// <param name="Needs">The features that it needs, joined into one text so that equal lists are equal keys.</param>
internal readonly record struct KindOfTrain(
    TrainRole Role,
    string? Type,
    decimal? SpeedKmh = null,
    decimal? LengthM = null,
    decimal? Tonnes = null,
    string Needs = ""
)
{
    /// <summary>A list in a table is split at this character, so no feature holds it.</summary>
    public const char NeedsSeparator = '|';

    /// <summary>Whether the section has all that the train needs, and the train keeps the section's limits.</summary>
    public bool MayUse(Section section) =>
        !(LengthM > section.MaxLengthM)
        && !(Tonnes > section.MaxTonnes)
        && (Needs.Length == 0 || Needs.Split(NeedsSeparator).All(section.Features.Contains));
}
