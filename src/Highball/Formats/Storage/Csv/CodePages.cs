using System.Text;
using UtfUnknown;

namespace Highball.Formats;

/// <summary>
/// Finds the code page of a file from the whole scenario. A statistical detector alone needs more text than a table of
/// ids has, so each likely code page gets a cost from three kinds of evidence:
/// <list type="number">
/// <item>words that other files have too, because ids must match across tables;</item>
/// <item>how unlike any language the words look (<see cref="Oddness"/>);</item>
/// <item>what UTF.Unknown makes of the words.</item>
/// </list>
/// Files that share a word byte for byte are decided together, so that their ids still match if the choice is wrong.
/// </summary>
internal static class CodePages
{
    public const int Western = 1252;
    public const int Cyrillic = 1251;

    /// <summary>The cost saved by each word that a file with a known encoding has too.</summary>
    private const double SharedWordBonus = 12;

    /// <summary>The cost saved by the code page of other files of the scenario.</summary>
    private const double SamePageBonus = 2;

    // The cost saved if the detector is certain of a code page: once, and for each byte outside ASCII.
    private const double DetectorBonus = 1;
    private const double DetectorBonusPerByte = 0.15;

    /// <summary>A code page whose cost is within this margin of the best is named as the other reading.</summary>
    private const double RivalMargin = 1.5;

    /// <summary>A word with fewer bytes, such as Å or ÄÖ, could be in any code page.</summary>
    private const int LeastTellingBytes = 3;

    /// <summary>The cost of a code page that is not in <see cref="Common"/>, but that the detector proposes.</summary>
    private const double UncommonCost = 3;

    /// <summary>The code pages that are always tried. A rarer one starts with a higher cost.</summary>
    private static readonly (int Page, double Cost)[] Common =
    [
        (Western, 0),
        (Cyrillic, 0.5),
        (1250, 1), // Central European
        (1257, 1.8), // Baltic
        (1254, 1.5), // Turkish
        (1253, 1.5), // Greek
        (28592, 2), // ISO 8859-2
        (28605, 2.5), // ISO 8859-15
        (850, 2), // DOS, Western
        (852, 2.5), // DOS, Central European
        (866, 2), // DOS, Cyrillic
        (21866, 2), // KOI8-U, which has all the letters of KOI8-R
        (10000, 2.5), // Mac OS Roman
    ];

    /// <summary>The encoding with a name such as windows-1250, cp852, latin2 or 1250; null if there is none.</summary>
    public static Encoding? Find(string name)
    {
        string digits = name.ToUpperInvariant().Replace("WINDOWS", "").Replace("WIN", "").Replace("CP", "").Trim('-');
        try
        {
            if (int.TryParse(digits, out int page))
            {
                return page > 0 ? Of(page) : null;
            }

            string spelled = name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name;
            Encoding named = CodePagesEncodingProvider.Instance.GetEncoding(spelled) ?? Encoding.GetEncoding(spelled);
            return Of(named.CodePage);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The encoding marks bytes that it can't read as damaged. A question mark would pass for text.</summary>
    public static Encoding Of(int page)
    {
        DecoderReplacementFallback damaged = new(UnicodeText.Replacement.ToString());
        return CodePagesEncodingProvider.Instance.GetEncoding(page, EncoderFallback.ReplacementFallback, damaged)
            ?? Encoding.GetEncoding(page, EncoderFallback.ReplacementFallback, damaged);
    }

    /// <param name="file">The words of a file that is not Unicode.</param>
    /// <param name="neighbours">The words of the tables beside the file.</param>
    public static CodePageChoice Choose(FileWords file, FileWords[] neighbours)
    {
        HashSet<string> knownWords = [.. neighbours.Where(other => other.IsUnicode).SelectMany(other => other.Words)];
        HashSet<int> pagesInUse = [];
        List<HashSet<string>> groups = Grouped([file, .. neighbours.Where(other => !other.IsUnicode)]);

        // The group with the most words is the surest, and its words are evidence for the groups after it.
        foreach (HashSet<string> group in groups.OrderByDescending(words => words.Count).ThenBy(FileWords.Joined))
        {
            CodePageChoice choice = Choose(group, knownWords, pagesInUse);
            if (group.IsSupersetOf(file.Words))
            {
                return choice;
            }

            if (choice.HasEvidence)
            {
                knownWords.UnionWith(FileWords.LetterRuns(choice.Encoding.GetString(BytesOf(group))));
                pagesInUse.Add(choice.Encoding.CodePage);
            }
        }

        return Choose(file.Words, knownWords, pagesInUse);
    }

    /// <summary>The words of each set of files that are linked by shared words.</summary>
    private static List<HashSet<string>> Grouped(FileWords[] files)
    {
        List<HashSet<string>> groups = [];
        foreach (FileWords file in files)
        {
            HashSet<string> merged = [.. file.Words, .. groups.Where(file.Words.Overlaps).SelectMany(words => words)];
            groups.RemoveAll(file.Words.Overlaps);
            groups.Add(merged);
        }

        return groups;
    }

    private static byte[] BytesOf(HashSet<string> words) => Encoding.Latin1.GetBytes(FileWords.Joined(words));

    private static CodePageChoice Choose(HashSet<string> words, HashSet<string> knownWords, HashSet<int> pagesInUse)
    {
        byte[] sample = BytesOf(words);
        DetectionDetail[] detected =
        [
            .. (CharsetDetector.DetectFromBytes(sample).Details ?? []).Where(detail => detail.Encoding is not null),
        ];
        Dictionary<int, double> startCosts = Common.ToDictionary();
        foreach (DetectionDetail detail in detected.Where(detail => detail.Encoding is not UTF8Encoding))
        {
            startCosts.TryAdd(detail.Encoding.CodePage, UncommonCost);
        }

        double detectorBonus = DetectorBonus + (DetectorBonusPerByte * sample.Count(value => !Ascii.IsValid(value)));
        Trial[] trials = [.. startCosts.Keys.Select(Try).OrderBy(trial => trial.Cost)];
        Trial best = trials[0];
        Trial? rival = Array.Find(trials, trial => trial.Text != best.Text && trial.Cost < best.Cost + RivalMargin);
        bool hasEvidence =
            best.SharedWords > 0
            || pagesInUse.Contains(best.Encoding.CodePage)
            || words.Any(word => word.Length >= LeastTellingBytes);
        return new CodePageChoice(best.Encoding, rival?.Encoding, hasEvidence);

        Trial Try(int page)
        {
            Encoding encoding = Of(page);
            string text = encoding.GetString(sample);
            int sharedWords = FileWords.LetterRuns(text).Count(knownWords.Contains);

            // Related code pages often give the same text, and the detector may name any of them.
            double confidence = detected
                .Where(detail => Of(detail.Encoding.CodePage).GetString(sample) == text)
                .Select(detail => detail.Confidence)
                .DefaultIfEmpty()
                .Max();
            double bonus =
                (SharedWordBonus * sharedWords)
                + (detectorBonus * confidence)
                + (pagesInUse.Contains(page) ? SamePageBonus : 0);
            return new Trial(encoding, text, sharedWords, startCosts[page] + Oddness.Of(text) - bonus);
        }
    }

    private sealed record Trial(Encoding Encoding, string Text, int SharedWords, double Cost);
}

/// <summary>The code page that fits a file best.</summary>
/// <param name="Encoding">The code page.</param>
/// <param name="Rival">A code page that gives another text and fits nearly as well, if there is one.</param>
/// <param name="HasEvidence">Whether the scenario has any word that could tell code pages apart.</param>
internal sealed record CodePageChoice(Encoding Encoding, Encoding? Rival, bool HasEvidence);
