namespace Highball.Formats;

/// <summary>
/// The words for yes and no in the languages of Europe, and what their spreadsheets call true and false. A word that
/// means yes in one language and no in another, such as "jo", "e" or "o", is left out.
/// </summary>
internal static class YesNoWords
{
    private static readonly HashSet<string> Yes = SetOf(
        "yes y true t 1 x + ✓ ✔ ☑ ✅",
        "ja j já jā jah oui si sí sì s sim tak taip ano áno da igen kyllä kylla evet po iva bai ναι ναί",
        "да д так т х",
        "wahr waar vrai vero verdadero verdadeiro cert adevărat adevarat sand sant sann satt tosi tõene tiesa patiess",
        "prawda pravda točno tačno igaz doğru dogru αληθές αληθες истина істина правда вярно"
    );

    private static readonly HashSet<string> No = SetOf(
        "no n false f 0 ☐",
        "nein nee neen nej nei non não nao nie ne nē nu nem ei hayır hayir le ez όχι οχι",
        "нет н ні не",
        "falsch onwaar faux falso fals falsk falskt usann ósatt epätosi väär netiesa aplams",
        "fałsz falsz nepravda netočno netačno hamis yanlış yanliş yanlis ψευδές ψευδες ложь хибність хибне невярно"
    );

    /// <summary>True for yes, false for no, and null for any other text.</summary>
    public static bool? Read(string text)
    {
        if (Yes.Contains(text))
        {
            return true;
        }

        return No.Contains(text) ? false : null;
    }

    private static HashSet<string> SetOf(params string[] lines) =>
        new(string.Join(' ', lines).Split(' '), StringComparer.OrdinalIgnoreCase);
}
