using System.Xml.Linq;

namespace Highball.Formats;

/// <summary>
/// Reads whether elements are in use. Version 2 gives an element its states as children, and version 3 refers to the
/// element from a list. A layout has no date, so only what is closed or disabled with no time given is left out. What
/// is planned is kept, since such a file describes a project.
/// </summary>
internal sealed class RailMlStates(XElement root, LayoutDraft draft)
{
    private static readonly string[] TimeAttributes =
    [
        "operatingPeriodRef",
        "startDate",
        "endDate",
        "startTime",
        "endTime",
        "startDateTime",
        "endDateTime",
    ];

    private readonly ILookup<string?, XElement> listedStatesById = root.All("elementState")
        .ToLookup(state => state.Text("refersToElement"));

    /// <summary>The states that close an element for good. In version 2, each may close only a part of it.</summary>
    public XElement[] ClosuresOf(XElement element) =>
        [.. StatesOf(element).Where(state => IsClosure(state) && !HasTimes(state))];

    public bool IsClosed(XElement element) => ClosuresOf(element).Length > 0;

    /// <summary>Whether an element is in use, with no time given.</summary>
    public bool IsAlwaysInUse(XElement element) =>
        StatesOf(element).All(state => IsOperational(state) && !HasTimes(state));

    /// <summary>Whether an element is to be read. Any state but being in use gets a warning.</summary>
    public bool Admits(XElement element, string noun)
    {
        if (ClosuresOf(element) is [XElement closure, ..])
        {
            string part = closure.First("from") is null ? "" : " in part";
            draft.Warn(
                "closed-element",
                $"{noun} {element.Text("id")} is {ValueOf(closure)}{part}, and is left out{part}.",
                "To use it, change its state in the file."
            );
            return false;
        }

        WarnUnlessInUse(element, noun);
        return true;
    }

    /// <summary>Warns of an element that is read whatever its state.</summary>
    public void WarnUnlessInUse(XElement element, string noun)
    {
        if (StatesOf(element).FirstOrDefault(state => !IsOperational(state)) is XElement state)
        {
            string times = HasTimes(state) ? " at some times" : "";
            draft.Guess(
                "guessed-state",
                $"{noun} {element.Text("id")} is {ValueOf(state)}{times}, and is taken to be in use."
            );
        }
    }

    /// <summary>Warns if the file gives its infrastructure as a whole a state other than being in use.</summary>
    public void WarnUnlessAllInUse()
    {
        foreach (XElement infrastructure in root.All("infrastructure"))
        {
            WarnUnlessInUse(infrastructure, "Infrastructure");
        }

        if (root.All("infrastructureState").FirstOrDefault(state => !IsOperational(state)) is XElement whole)
        {
            draft.Guess("guessed-state", $"The infrastructure is {ValueOf(whole)}, and is taken to be in use.");
        }
    }

    private static string ValueOf(XElement state)
    {
        string? value = state.Text("status") ?? state.Text("value") ?? state.Parent.Text("value");
        return state.Flag("disabled") == true && value != "closed" ? "disabled" : value ?? "operational";
    }

    private static bool IsOperational(XElement state) => ValueOf(state) == "operational";

    private static bool IsClosure(XElement state) =>
        ValueOf(state) is "closed" or "disabled" or "dismantled" or "withdrawn";

    private static bool HasTimes(XElement state) =>
        state.Attributes().Any(attribute => TimeAttributes.Contains(attribute.Name.LocalName))
        || state.First("validityTime") is not null;

    private IEnumerable<XElement> StatesOf(XElement element)
    {
        IEnumerable<XElement> own = element.Children("states").SelectMany(states => states.Children("state"));
        return element.Text("id") is string id ? own.Concat(listedStatesById[id]) : own;
    }
}
