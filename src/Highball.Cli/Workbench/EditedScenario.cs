using Highball.Editing;
using Highball.Formats;
using Highball.Model;
using Microsoft.AspNetCore.Http;

namespace Highball.Cli.Workbench;

/// <summary>
/// The scenario that is being edited, with the states before it. It lives in memory, and is read after each change.
/// </summary>
internal sealed class EditedScenario
{
    private const int MostUndone = 100;

    private readonly Lock gate = new();
    private readonly List<(string Title, ScenarioBook Book)> history = [];
    private ScenarioBook? saved;

    public ScenarioVersion Current { get; private set; } = new("", ScenarioBook.Empty, 0, null, []);

    public ScenarioState State
    {
        get
        {
            lock (gate)
            {
                return new(
                    Current.Title,
                    Current.Version,
                    history.Count > 0,
                    Current.Version > 0 && !ReferenceEquals(Current.Book, saved),
                    [
                        .. TableView
                            .All(Current.Book)
                            .Select(table => new TableSize(TableView.NameOf(table), table.Rows.Count)),
                    ],
                    [.. Current.Book[TableSchema.Stations.Name]?.Column("id") ?? []],
                    Current.Faults
                );
            }
        }
    }

    /// <summary>Takes the place of the open scenario, which undoing brings back.</summary>
    public ScenarioState Open(string title, ScenarioBook book, IEnumerable<InputFault> warnings)
    {
        lock (gate)
        {
            ScenarioVersion draft = Read(title, saved = book);
            return Become(
                draft with
                {
                    Faults = [.. warnings.Select(warning => Fault.Of(warning, isWarning: true)), .. draft.Faults],
                }
            );
        }
    }

    /// <param name="version">The version that the user was looking at, if that matters to them.</param>
    /// <param name="change">Gives the new tables.</param>
    /// <param name="mustBeSound">Whether to refuse a change that brings new errors.</param>
    public ScenarioState Edit(long? version, Func<ScenarioVersion, ScenarioBook> change, bool mustBeSound = false)
    {
        lock (gate)
        {
            RequireVersion(version);
            ScenarioVersion draft = Read(Current.Title, change(Current));
            InputFault[] brought =
            [
                .. draft.Errors.Where(error =>
                    !Current.Errors.Any(old =>
                        (old.Code, old.File, old.Row, old.Column) == (error.Code, error.File, error.Row, error.Column)
                    )
                ),
            ];
            return mustBeSound && brought.Length > 0 ? throw new InputException(brought) : Become(draft);
        }
    }

    public ScenarioState Undo(long? version)
    {
        lock (gate)
        {
            RequireVersion(version);
            (string title, ScenarioBook book) =
                history.Count > 0 ? history[^1] : throw Refusal.Missing("change to undo", "Make one first.");
            history.RemoveAt(history.Count - 1);
            Current = Read(title, book);
            return State;
        }
    }

    /// <summary>Notes that the user has a copy of these tables.</summary>
    public void MarkSaved(ScenarioBook book) => saved = book;

    private void RequireVersion(long? version)
    {
        Current.RequireOpen();
        if (version is not null && version != Current.Version)
        {
            throw new Refusal(
                StatusCodes.Status409Conflict,
                "stale",
                "The scenario has been changed elsewhere.",
                "Look at it again, and repeat your change."
            );
        }
    }

    private ScenarioState Become(ScenarioVersion draft)
    {
        history.AddRange(Current.Version > 0 ? [(Current.Title, Current.Book)] : []);
        history.RemoveRange(0, Math.Max(0, history.Count - MostUndone));
        Current = draft;
        return State;
    }

    private ScenarioVersion Read(string title, ScenarioBook book)
    {
        try
        {
            Scenario scenario = book.ToScenario();
            return new(
                title,
                book,
                Current.Version + 1,
                scenario,
                [.. scenario.Warnings.Select(warning => Fault.Of(warning, book, isWarning: true))]
            );
        }
        catch (InputException e)
        {
            return new(
                title,
                book,
                Current.Version + 1,
                null,
                [
                    .. e.Faults.Select(fault => Fault.Of(fault, book)),
                    .. e.Warnings.Select(warning => Fault.Of(warning, book, isWarning: true)),
                ]
            )
            {
                Errors = e.Faults,
            };
        }
    }
}

/// <summary>One version of the tables, and what they read as: null if they have errors.</summary>
internal sealed record ScenarioVersion(
    string Title,
    ScenarioBook Book,
    long Version,
    Scenario? Scenario,
    Fault[] Faults
)
{
    public IReadOnlyList<InputFault> Errors { get; init; } = [];

    public ScenarioVersion RequireOpen() =>
        Version > 0 ? this : throw Refusal.Missing("open scenario", "Open one first.");

    public Scenario RequireSound() => RequireOpen().Scenario ?? throw new InputException(Errors);
}
