using System.Collections.Concurrent;
using System.Text;

namespace Highball.Formats;

/// <summary>
/// The words that people use for tables, columns and units, as listed by term in <c>vocabulary.txt</c>. Words are
/// compared by their <see cref="Key"/>. The file is opened only when a name turns up that is not Highball's own.
/// </summary>
internal static class Vocabulary
{
    private const string Accented = "àáâãäåąæçćčďèéêëęěìíîïłľñńňòóôõöøőřśšťùúûüůűýźżžё";
    private const string Unaccented = "aaaaaaaacccdeeeeeeiiiillnnnooooooorsstuuuuuuyzzzе";

    private static readonly Lazy<ILookup<string, string>> LinesByTerm = new(ReadLines);
    private static readonly ConcurrentDictionary<string, Dictionary<string, int>> RanksByTerm = new();

    /// <summary>A name without its letter case, accents, spacing and punctuation.</summary>
    public static string Key(string name) => string.Concat(WordsOf(name));

    /// <summary>
    /// The words of a name, in lower case and without accents. A capital may start a word: "SpeedMph".
    /// </summary>
    public static List<string> WordsOf(string name)
    {
        List<string> words = [];
        StringBuilder word = new();
        char previous = ' ';
        foreach (char character in name)
        {
            bool isCombiningAccent = character is >= '\u0300' and <= '\u036F';
            if (isCombiningAccent)
            {
                continue;
            }

            if (!char.IsLetterOrDigit(character) || (char.IsUpper(character) && char.IsLower(previous)))
            {
                EndWord();
            }

            if (char.IsLetterOrDigit(character))
            {
                word.Append(WithoutAccent(char.ToLowerInvariant(character)));
            }

            previous = character;
        }

        EndWord();
        return words;

        void EndWord()
        {
            if (word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }
        }
    }

    /// <summary>The keys of a term's words.</summary>
    public static IEnumerable<string> KeysOf(string term) => Ranks(term).Keys;

    public static bool Has(string term, string key) => Ranks(term).ContainsKey(key);

    /// <summary>The place of a word among its term's words, from 1; null if it is not one of them.</summary>
    public static int? Rank(string term, string key) => Ranks(term).TryGetValue(key, out int rank) ? rank : null;

    private static char WithoutAccent(char letter)
    {
        int position = char.IsAscii(letter) ? -1 : Accented.IndexOf(letter, StringComparison.Ordinal);
        return position < 0 ? letter : Unaccented[position];
    }

    private static Dictionary<string, int> Ranks(string term) => RanksByTerm.GetOrAdd(term, ReadRanks);

    private static Dictionary<string, int> ReadRanks(string term)
    {
        Dictionary<string, int> ranks = [];
        foreach (string word in LinesByTerm.Value[term].SelectMany(line => line.Split(',')))
        {
            ranks.TryAdd(Key(word), ranks.Count + 1);
        }

        return ranks;
    }

    private static ILookup<string, string> ReadLines()
    {
        using StreamReader reader = new(typeof(Vocabulary).Assembly.GetManifestResourceStream("vocabulary.txt")!);
        List<KeyValuePair<string, string>> lines = [];
        string[] terms = [];
        bool followsTerms = false;
        while (reader.ReadLine() is string line)
        {
            if (line.StartsWith('['))
            {
                terms = [.. followsTerms ? terms : [], .. line[1..^1].Split(' ')];
            }
            else if (line.Length > 0 && !line.StartsWith('#'))
            {
                lines.AddRange(terms.Select(term => KeyValuePair.Create(term, line)));
            }

            followsTerms = line.StartsWith('[');
        }

        return lines.ToLookup(line => line.Key, line => line.Value);
    }
}
