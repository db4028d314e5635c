using Highball.Model;

namespace Highball.Formats;

/// <summary>All that an import took for granted or changed, each kind with the things that it concerns.</summary>
internal sealed class Assumptions
{
    private readonly OrderedDictionary<string, List<string>> subjects = [];

    /// <summary>A sentence for each kind, with its first few subjects.</summary>
    public string[] Lines =>
        [
            .. subjects.Select(kind =>
                kind.Value.Count == 0 ? kind.Key : $"{kind.Key} ({kind.Value.Count:N0}: {Words.List(kind.Value, 4)})"
            ),
        ];

    /// <summary>A row for each subject.</summary>
    public OutputFile File =>
        CsvTableWriter.Write(
            "assumptions.csv",
            ["subject", "assumption"],
            subjects.SelectMany(
                kind => kind.Value.DefaultIfEmpty("all"),
                (kind, subject) => new object?[] { subject, kind.Key }
            )
        );

    public void Add(string assumption, string? subject = null)
    {
        subjects.TryAdd(assumption, []);
        if (subject is not null && (subjects[assumption] is not [.., string last] || last != subject))
        {
            subjects[assumption].Add(subject);
        }
    }
}
