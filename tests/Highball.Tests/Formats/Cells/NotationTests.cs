using System.Text;
using Highball.Editing;
using Highball.Formats;

namespace Highball.Tests.Formats;

public sealed class NotationTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("007", "7", "Did you mean 007?")]
    public void An_id_that_only_looks_the_same_is_told_apart(string id, string written, string hint)
    {
        Tables tables = new() { Stations = $"A / {id}", Sections = $"A,{written},5" };

        InputFault fault = Assert.Throws<InputException>(tables.Read).Faults[0];

        Assert.Contains(hint, fault.Remedy, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1 200", "2", 1200.0)]
    [InlineData("1\u00A0200,5", "2", 1200.5)]
    [InlineData("1'200.5", "2", 1200.5)]
    [InlineData("1,200.5", "2", 1200.5)]
    [InlineData("1.200,5", "2", 1200.5)]
    [InlineData("1,200", "2,5", 1.2)]
    [InlineData("1.200", "2.5", 1.2)]
    [InlineData("1,200", "2", null)]
    [InlineData("1.200", "2,5", null)]
    [InlineData("12 00", "2", null)]
    public void A_number_is_read_as_its_table_writes_numbers_or_not_at_all(string text, string other, double? km)
    {
        Scenario Sections() => Read(("sections.csv", $"from\tto\tlength_km\nA\tB\t{text}\nB\tC\t{other}", 65001));

        Scenario ThroughBook() => ScenarioBook.Embedded(FileTree.OnDisk(folder["scenario"])).ToScenario();

        if (km is null)
        {
            Assert.Equal(text, Assert.Single(Assert.Throws<InputException>(Sections).Faults).Value);
            Assert.Throws<InputException>(ThroughBook);
        }
        else
        {
            Assert.Equal((decimal)km, Sections().Network.Sections[0].LengthKm);
            Assert.Equal((decimal)km, ThroughBook().Network.Sections[0].LengthKm);
        }
    }

    [Theory]
    [InlineData("1:05 PM", "99:00", "13:05:00")]
    [InlineData("12:05:10 am", "99:00", "00:05:10")]
    [InlineData("7h05", "99:00", "07:05:00")]
    [InlineData("7.05.30", "99:00", "07:05:30")]
    [InlineData("07:05:30.000", "99:00", "07:05:30")]
    [InlineData("3.3.2026 1:30", "99:00", "25:30:00")]
    [InlineData("2026/3/3 1:30", "99:00", "25:30:00")]
    [InlineData("3 Mar 2026 1:30", "99:00", "25:30:00")]
    [InlineData("4/3/2026 1:30", "13/3/2026 0:00", "49:30:00")]
    [InlineData("3/4/2026 1:30 AM", "3/13/2026 0:00", "49:30:00")]
    [InlineData("3/4/2026 1:30", "9999:00", "day or the month")]
    [InlineData("7.05", "99:00", "07:05:00")]
    [InlineData("7.50", "8.75", "plain number")]
    [InlineData("0,5", "99:00", "plain number")]
    [InlineData("2026-03-03", "99:00", "no time")]
    [InlineData("30.2.2026 1:00", "99:00", "no such date")]
    [InlineData("13:05 PM", "99:00", "not a time")]
    public void A_time_is_read_in_any_plain_form_and_refused_with_its_cause_otherwise(
        string ready,
        string due,
        string expected
    )
    {
        Scenario Requests() =>
            Read(
                ("requests.csv", $"id;origin;destination;ready;due\nF;A;C;{ready};{due}", 65001),
                ("settings.csv", "key,value\nstart_date,2.3.2026", 65001)
            );

        if (char.IsDigit(expected[0]))
        {
            Assert.Equal(expected, Requests().Requests[0].Ready.ToString());
        }
        else
        {
            Assert.Contains(
                expected,
                Assert.Throws<InputException>(Requests).Faults[0].Message,
                StringComparison.Ordinal
            );
        }
    }

    [Fact]
    public void Excels_Unicode_text_is_a_table_and_notes_are_not()
    {
        Scenario scenario = Read(
            ("Locomotives.txt", "ID\tStation\nL\tA", 1200),
            ("groups.txt", "Ask about the wagons.", 65001)
        );

        Assert.Equal("L", Assert.Single(scenario.Fleet!).Id);
        Assert.EndsWith("groups.txt", Assert.Single(scenario.Warnings).File, StringComparison.Ordinal);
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
