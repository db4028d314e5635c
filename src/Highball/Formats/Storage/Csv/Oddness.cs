using System.Globalization;

namespace Highball.Formats;

/// <summary>
/// Measures how unlike real names a text looks. In a wrong code page, names get symbols and capitals in their middle,
/// mix scripts, and use letters that no one language has together, as in "£ódŸ" for Łódź or "Ìîñêâà" for Москва.
/// </summary>
internal static class Oddness
{
    // These are the costs of single characters and of their neighbourhood. Only their proportions matter.
    private const double Slight = 0.5;
    private const double Unusual = 1;
    private const double ForeignLetter = 2;
    private const double Misplaced = 3;
    private const double Symbol = 5;
    private const double NoCharacter = 10;

    /// <summary>The Latin letters end here.</summary>
    private const char LastLatinLetter = '\u024F';

    /// <summary>Hebrew, Arabic, Thai and the scripts of East Asia are left to the detector.</summary>
    private const char FirstUnlistedLetter = '\u0590';

    /// <summary>Marks that tables hold between words. The first four also join two words with no space.</summary>
    private const string Punctuation = "\u00A0–—’‘“”„«»°№€…§·×→";
    private const int JoiningMarks = 4;

    private const string Vowels = "aeiouyàáâãäåæèéêëìíîïòóôõöøùúûüýœăąāēėęěīįıőōūųůű";

    /// <summary>The letters outside ASCII that the names of each language have, often and rarely.</summary>
    private static readonly (string Usual, string Rare)[] Alphabets =
    [
        ("äöüß", "é"), // German
        ("éèâôç", "àêëîïûœüÿ"), // French
        ("äöåøæ", "éü"), // Danish, Finnish, Norwegian, Swedish
        ("áéíóúñ", "àèòçüïªº"), // Spanish, Catalan
        ("ãáéçíó", "âêôúàªº"), // Portuguese
        ("àìòù", "èé"), // Italian
        ("áðíóúö", "éýþæ"), // Icelandic
        ("äöüéè", "ßâôçëïàêîû"), // Belgium, the Netherlands, Switzerland
        ("łóąęśżń", "ćź"), // Polish
        ("áéíýčřšžěů", "ňťďúó"), // Czech
        ("áéíýčšžľú", "ňťďôäóĺŕ"), // Slovak
        ("čšžć", "đ"), // Slovene, Croatian
        ("áéóöőüí", "úű"), // Hungarian
        ("ăşţâ", "îșț"), // Romanian
        ("çğıİöşü", "âî"), // Turkish
        ("ėšžūč", "ąęįų"), // Lithuanian
        ("āēīūšļņ", "čģķž"), // Latvian
        ("äõöü", "šž"), // Estonian
        ("абвгдеиклмнопрстуяйыьчіз", "жхцшщъэюфёїєґў"), // East Slavic, Bulgarian
        ("абвгдеиклмнопрстујчшз", "жхцфљњћђџѓќ"), // Serbian, Macedonian
        ("αάεέηήιίοόυύωγδκλμνπρσςτ", "βζθξφχψώϊϋΐ"), // Greek
    ];

    /// <summary>The oddness of words with spaces between them, in the language that suits them best.</summary>
    public static double Of(string text)
    {
        double cost = 0;
        Dictionary<char, int> letterCounts = [];

        // Portuguese has õ only before e. Elsewhere it is Estonian, or a Hungarian ő in the wrong code page.
        string padded = $"  {text.Replace("õe", "ãe")} ";
        for (int i = 2; i < padded.Length - 1; i++)
        {
            char character = padded[i];
            if (char.IsLetter(character))
            {
                cost += OfLetter(padded[i - 2], padded[i - 1], character, padded[i + 1]);
                if (!char.IsAscii(character) && character < FirstUnlistedLetter)
                {
                    char small = char.ToLowerInvariant(character);
                    letterCounts[small] = letterCounts.GetValueOrDefault(small) + 1;
                }
            }
            else if (!char.IsAscii(character))
            {
                cost += OfMark(padded[i - 1], character, padded[i + 1]);
            }
        }

        return cost + Alphabets.Min(alphabet => letterCounts.Sum(pair => pair.Value * InAlphabet(pair.Key, alphabet)));
    }

    private static double InAlphabet(char letter, (string Usual, string Rare) alphabet)
    {
        if (alphabet.Usual.Contains(letter))
        {
            return 0;
        }

        return alphabet.Rare.Contains(letter) ? Slight : ForeignLetter;
    }

    private static double OfLetter(char beforePrevious, char previous, char letter, char next)
    {
        // The Icelandic Ð starts no word, and an ordinal's mark follows at most an initial.
        bool isOutOfPlace = letter switch
        {
            'Ð' => !char.IsLetter(previous),
            'º' or 'ª' => char.IsLetter(next) || (char.IsLetter(previous) && char.IsLetter(beforePrevious)),
            _ => false,
        };
        if (isOutOfPlace)
        {
            return Misplaced;
        }

        if (!char.IsLetter(previous))
        {
            // Names start with a capital, and seldom have only one letter.
            return !char.IsAscii(letter) && (char.IsLower(letter) || !char.IsLetter(next)) ? Unusual : 0;
        }

        if (char.IsAscii(previous) && char.IsAscii(letter))
        {
            return 0;
        }

        double cost = 0;
        bool isCapitalInside = char.IsUpper(letter) && (char.IsLower(previous) || char.IsLower(next));
        if (isCapitalInside || IsLatin(previous) != IsLatin(letter))
        {
            cost += Misplaced;
        }

        if (IsAccented(beforePrevious) && IsAccented(previous) && IsAccented(letter))
        {
            cost += ForeignLetter;
        }

        // Many bytes are a vowel in one code page and a consonant in another, as in Tønsberg and "Třnsberg".
        if (IsAccented(letter) && char.IsLetter(next) && IsVowel(previous) == IsVowel(next))
        {
            cost += IsVowel(letter) == IsVowel(next) ? ForeignLetter : 0;
        }

        return cost;
    }

    private static double OfMark(char previous, char mark, char next)
    {
        UnicodeCategory category = char.GetUnicodeCategory(mark);
        if (category is UnicodeCategory.Control or UnicodeCategory.PrivateUse || mark == UnicodeText.Replacement)
        {
            return NoCharacter;
        }

        if (category == UnicodeCategory.NonSpacingMark && mark >= FirstUnlistedLetter)
        {
            return 0;
        }

        int index = Punctuation.IndexOf(mark);
        if (index < 0)
        {
            return Symbol;
        }

        if (char.IsLetter(previous) && char.IsLetter(next))
        {
            return index < JoiningMarks && char.IsUpper(next) ? Slight : Symbol - (index < JoiningMarks ? Unusual : 0);
        }

        return char.IsLetter(previous) || char.IsLetter(next) ? ForeignLetter : 0;
    }

    private static bool IsLatin(char letter) => letter <= LastLatinLetter;

    private static bool IsAccented(char letter) => !char.IsAscii(letter) && IsLatin(letter) && char.IsLetter(letter);

    private static bool IsVowel(char letter) => Vowels.Contains(char.ToLowerInvariant(letter));
}
