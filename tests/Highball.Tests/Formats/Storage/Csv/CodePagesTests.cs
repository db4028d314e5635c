using System.Text;
using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class CodePagesTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<int, string> NamesInCodePages { get; } =
        new()
        {
            { 1250, "Łódź,Gdańsk,Częstochowa,Świnoujście" },
            { 1250, "Plzeň,Břeclav,České Budějovice,Děčín" },
            { 1250, "Győr,Pécs,Székesfehérvár,Hódmezővásárhely" },
            { 1250, "Győr,Salgótarján" },
            { 1250, "Bacău,Braşov" },
            { 1257, "Radviliškis,Širvintos" },
            { 1252, "Leixões,Guimarães" },
            { 1252, "Võru,Jõgeva" },
            { 850, "Cádiz" },
            { 1250, "Čakovec,Šibenik,Varaždin,Đakovo" },
            { 1250, "Braşov,Timişoara,Constanţa,Bacău" },
            { 1250, "Žilina,Košice,Trenčín,Šaľa" },
            { 28592, "Łódź,Gdańsk,Dąbrowa,Świnoujście" },
            { 28592, "Plzeň,Žatec,Šumperk,Děčín" },
            { 852, "Łódź,Gdańsk,Częstochowa,Świnoujście" },
            { 1257, "Šiauliai,Klaipėda,Panevėžys,Kėdainiai" },
            { 1257, "Rīga,Liepāja,Rēzekne,Jēkabpils" },
            { 1254, "İzmir,Eskişehir,Elazığ,Çankırı" },
            { 1253, "Αθήνα,Λάρισα,Θεσσαλονίκη,Βόλος" },
            { 28597, "Αθήνα,Λάρισα,Άρτα,Βόλος" },
            { 1251, "Київ,Львів,Харків,Одеса" },
            { 1251, "София,Пловдив,Русе,Варна" },
            { 1251, "Београд,Ниш,Краљево,Чачак" },
            { 866, "Москва,Тверь,Бологое,Окуловка" },
            { 20866, "Москва,Тверь,Бологое,Окуловка" },
            { 1252, "Köln,Düsseldorf,Gießen,Nürnberg" },
            { 1252, "Béziers,Châlons,Besançon,Sète" },
            { 1252, "Tønsberg,Bodø,Ålesund,Næstved" },
            { 1252, "Malmö,Västerås,Gävle,Luleå" },
            { 1252, "A Coruña,León,Málaga,Logroño" },
            { 1252, "Évora,Santarém,Guimarães,Olhão" },
            { 1252, "Forlì,Cefalù,Santhià,Mondovì" },
            { 850, "Köln,Düsseldorf,Gießen,Nürnberg" },
            { 10000, "Köln,Düsseldorf,Gießen,Nürnberg" },
            { 10000, "Béziers,Châlons,Besançon,Sète" },
            { 932, "東京,名古屋,大阪,吹田貨物ターミナル" },
        };

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(NamesInCodePages))]
    public void A_few_names_show_their_code_page(int page, string names)
    {
        Scenario scenario = Read(("stations.csv", $"id\nA\nB\nC\n{names.Replace(',', '\n')}", page));

        Assert.Equal(names, string.Join(',', scenario.Network.Stations.Skip(3).Select(station => station.Id)));
        Assert.Contains(scenario.Warnings, warning => warning.Code == "code-page");
    }

    [Theory]
    [InlineData(1250, 1250)]
    [InlineData(65001, 1250)]
    [InlineData(1250, 65001)]
    [InlineData(852, 1250)]
    public void Ids_match_across_files_in_different_encodings(int stations, int sections)
    {
        Scenario scenario = Read(
            ("stations.csv", "id\nŁódź\nGdańsk\nKraków", stations),
            ("sections.csv", "from,to,length_km\nŁódź,Kraków,5", sections)
        );

        Assert.Equal("Łódź–Kraków", Assert.Single(scenario.Network.Sections).ToString());
    }

    [Theory]
    [InlineData("windows-1250")]
    [InlineData("CP1250")]
    [InlineData("1250")]
    public void A_named_code_page_is_used_without_a_warning_and_leaves_Unicode_alone(string name)
    {
        string scenario = new Tables { Sections = "A,Č,10", Requests = "F,A,Č,7:00,9:00" }.WriteTo(folder);
        File.WriteAllBytes(Path.Combine(scenario, "stations.csv"), CodePages.Of(1250).GetBytes("id\nA\nČ"));

        Command check = Command.Run("check", scenario, "--encoding", name);

        Assert.Equal(0, check.Exit);
        Assert.DoesNotContain("code-page", check.Error, StringComparison.Ordinal);
        Assert.Contains(
            "unknown-station",
            Command.Run("check", scenario, "--encoding", "latin1").Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(1252, "Platform 1\u00A0200", false)]
    [InlineData(852, "Kutná Hora", true)]
    public void A_no_break_space_needs_no_warning_unless_it_could_be_a_letter(int page, string name, bool warns)
    {
        Scenario scenario = Read(("stations.csv", $"id,name\nA,{name}\nB\nC", page));

        Assert.Equal(warns, scenario.Warnings.Any(warning => warning.Code == "code-page"));
    }

    [Theory]
    [InlineData("ascii")]
    [InlineData("utf8")]
    public void Bytes_that_the_named_encoding_lacks_are_a_fault(string name)
    {
        string scenario = new Tables().WriteTo(folder);
        File.WriteAllBytes(Path.Combine(scenario, "stations.csv"), [.. "id,name\nA\nB,Malm"u8, 0xF6, .. "\nC"u8]);

        InputException e = Assert.Throws<InputException>(() => ScenarioFiles.Read(scenario, CodePages.Find(name)));

        Assert.Equal(("bad-encoding", 3), (e.Faults[0].Code, e.Faults[0].Row));
    }

    [Theory]
    [InlineData("polish")]
    [InlineData("0")]
    [InlineData("99999")]
    public void An_unknown_code_page_is_refused_with_examples(string name)
    {
        Command check = Command.Run("check", new Tables().WriteTo(folder), "--encoding", name);

        Assert.Equal(2, check.Exit);
        Assert.Contains("such as windows-1250", check.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(65001, "Hämeenlinna", false)]
    [InlineData(1200, "Москва", false)]
    [InlineData(1201, "Hämeenlinna", false)]
    [InlineData(1252, "Hämeenlinna", true)]
    [InlineData(1252, "Besançon–Viotte", true)]
    [InlineData(1251, "Москва Товарная", true)]
    [InlineData(1251, "Уфа", true)]
    public void A_code_page_is_read_and_always_warned_of(int page, string name, bool warns)
    {
        Scenario scenario = Read(("stations.csv", $"name,id\n{name},A\n,B\n,C", page));

        Assert.Equal(name, scenario.Network.Stations[0].Name);
        Assert.Equal(warns ? ["code-page"] : [], scenario.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData(1251, 1251, "Б", "Бологое")]
    [InlineData(1252, 1252, "Å", "Malmö")]
    [InlineData(65001, 1251, "Б", "")]
    [InlineData(65001, 1252, "Å", "")]
    public void A_table_of_short_ids_takes_its_code_page_from_the_others(
        int stations,
        int sections,
        string id,
        string name
    )
    {
        Scenario scenario = Read(
            ("stations.csv", $"id,name\nA\n{id},{name}", stations),
            ("sections.csv", $"from,to,length_km\nA,{id},5", sections)
        );

        Assert.Equal($"A–{id}", Assert.Single(scenario.Network.Sections).ToString());
    }

    [Fact]
    public void A_code_page_that_nothing_shows_is_refused_with_both_readings()
    {
        InputFault fault = Assert.Single(
            Assert.Throws<InputException>(() => Read(("stations.csv", "id\nA\nB\nC\nÅ", 1252))).Faults
        );

        Assert.Equal(("bad-encoding", 5), (fault.Code, fault.Row));
        Assert.Contains("Е (Windows-1251) or Å (Windows-1252)", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_stray_byte_in_UTF8_is_no_code_page()
    {
        string scenario = new Tables().WriteTo(folder);
        File.WriteAllBytes(Path.Combine(scenario, "stations.csv"), [.. "id,name\nA,Köln\nB,Malm"u8, 0xF6, .. "\nC"u8]);

        Assert.Equal(3, Assert.Single(Assert.Throws<InputException>(() => ScenarioFiles.Read(scenario)).Faults).Row);
    }

    private Scenario Read(params (string Name, string Text, int Page)[] files)
    {
        string scenario = new Tables().WriteTo(folder);
        foreach ((string name, string text, int page) in files)
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
            File.WriteAllBytes(Path.Combine(scenario, name), encoding.GetBytes(text));
        }

        return ScenarioFiles.Read(scenario);
    }
}
