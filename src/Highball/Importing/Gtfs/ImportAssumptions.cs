using Highball.Formats;
using Highball.Model;

namespace Highball.Importing;

/// <summary>
/// Everything that an import assumed or changed. Each assumption is a sentence, and lists its subjects: the stops,
/// trips or sections that it concerns.
/// </summary>
internal sealed class ImportAssumptions
{
    private const int SubjectsInSummary = 4;

    private readonly OrderedDictionary<string, List<string>> subjectsByAssumption = [];
    private readonly HashSet<(string Assumption, string Subject)> noted = [];

    /// <summary>A line for each assumption, with its first few subjects.</summary>
    public string[] Lines => [.. subjectsByAssumption.Select(entry => Summarise(entry.Key, entry.Value))];

    /// <summary>A table with a row for each subject of each assumption.</summary>
    public OutputFile File => CsvTableWriter.Write("assumptions.csv", ["subject", "assumption"], Rows());

    /// <summary>Notes an assumption. With no subject, the assumption concerns the whole import.</summary>
    public void Add(string assumption, string? subject = null)
    {
        subjectsByAssumption.TryAdd(assumption, []);
        if (subject is not null && noted.Add((assumption, subject)))
        {
            subjectsByAssumption[assumption].Add(subject);
        }
    }

    private static string Summarise(string assumption, List<string> subjects) =>
        subjects.Count == 0
            ? assumption
            : $"{assumption} ({subjects.Count:N0}: {Words.List(subjects, SubjectsInSummary)})";

    private IEnumerable<object?[]> Rows()
    {
        foreach ((string assumption, List<string> subjects) in subjectsByAssumption)
        {
            foreach (string subject in subjects.DefaultIfEmpty("all"))
            {
                yield return [subject, assumption];
            }
        }
    }
}
