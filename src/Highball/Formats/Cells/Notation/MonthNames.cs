namespace Highball.Formats;

/// <summary>
/// The names of the months in the languages of Europe, in the forms that dates use. They are listed here because the
/// command runs without the system's culture data, so that it reads the same on every machine.
/// </summary>
internal static class MonthNames
{
    private const int LeastLetters = 3;

    /// <summary>The months of each language, from January on. A word may be any beginning of a name.</summary>
    private static readonly string[][] Languages = Array.ConvertAll(
        [
            "january february march april may june july august september october november december",
            "januar februar märz april mai juni juli august september oktober november dezember",
            "jänner feber mrz april mai juni juli august september oktober november dezember",
            "januari februari maart april mei juni juli augustus september oktober november december",
            "januari februari mrt april maj juni juli augusti september oktober november desember",
            "janúar febrúar marts apríl maí júní júlí ágúst september október nóvember desember",
            "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
            "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
            "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
            "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
            "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
            "gener febrer març abril maig juny juliol agost setembre octubre novembre desembre",
            "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
            "ledna února března dubna května června července srpna září října listopadu prosince",
            "leden únor březen duben květen čvn čvc srpen září říjen listopad prosinec",
            "januára februára marca apríla mája júna júla augusta septembra októbra novembra decembra",
            "januarja februarja marec aprila maja junija julija avgusta septembra oktobra novembra decembra",
            "januara februara marta aprila maja juna jula avgusta septembra oktobra novembra decembra",
            "januar februar mart april maj jun jul avgust septembar oktobar novembar decembar",
            "január február március április május június július augusztus szeptember október november december",
            "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta "
                + "lokakuuta marraskuuta joulukuuta",
            "jaanuar veebruar märts aprill mai juuni juuli august september oktoober november detsember",
            "janvāris februāris marts aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris",
            "sausio vasario kovo balandžio gegužės birželio liepos rugpjūčio rugsėjo spalio lapkričio gruodžio",
            "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
            "ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου αυγούστου σεπτεμβρίου οκτωβρίου "
                + "νοεμβρίου δεκεμβρίου",
            "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
            "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
            "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
            "януари февруари март април май юни юли август септември октомври ноември декември",
            "јануара фебруара марта априла маја јуна јула августа септембра октобра новембра децембра",
            "јануар фебруар март април мај јуни јули август септембар октобар новембар децембар",
            "јануари февруари март април мај јуни јули август септември октомври ноември декември",
            "студзеня лютага сакавіка красавіка мая чэрвеня ліпеня жніўня верасня кастрычніка лістапада снежня",
        ],
        (string names) => names.Split(' ')
    );

    // These two languages have like names for different months: "listopada" is November in one, October in the other.
    private static readonly string[][] Polish =
    [
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia".Split(' '),
        "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień".Split(' '),
    ];

    private static readonly string[][] Croatian =
    [
        "siječnja veljače ožujka travnja svibnja lipnja srpnja kolovoza rujna listopada studenoga prosinca".Split(' '),
    ];

    private static readonly string[] RomanNumerals = "I II III IV V VI VII VIII IX X XI XII".Split(' ');

    /// <summary>The month's number from 1; null if the word names no month, or could name several.</summary>
    /// <param name="word">The month's name.</param>
    /// <param name="afterDay">What follows the day's number: a point in Croatian, and a space in Polish.</param>
    public static int? Read(string word, char afterDay)
    {
        if (RomanNumerals.Contains(word))
        {
            return Array.IndexOf(RomanNumerals, word) + 1;
        }

        if (word.Length < LeastLetters)
        {
            return null;
        }

        // English comes first, or "Mar" could also be the Finnish November.
        int[] months = MonthsBeginningWith(word, Languages[..1]);
        if (months.Length == 0)
        {
            string[][] likely = afterDay switch
            {
                '.' => Croatian,
                ' ' => Polish,
                _ => [.. Croatian, .. Polish],
            };
            months = MonthsBeginningWith(word, [.. Languages, .. likely]);
        }

        return months.Length == 1 ? months[0] : null;
    }

    private static int[] MonthsBeginningWith(string word, string[][] languages)
    {
        IEnumerable<int> months =
            from names in languages
            from month in names.Index()
            where month.Item.StartsWith(word, StringComparison.OrdinalIgnoreCase)
            select month.Index + 1;
        return [.. months.Distinct()];
    }
}
