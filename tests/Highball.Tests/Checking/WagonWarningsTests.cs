namespace Highball.Tests.Checking;

public class WagonWarningsTests
{
    [Theory]
    [InlineData(300, "F is 300 m long, but leaves B with 240 wagons. Even at 8 m each, they take 1,920 m.")]
    [InlineData(1920, null)]
    public void A_train_that_is_shorter_than_its_wagons_is_warned_of(int lengthM, string? message)
    {
        Tables tables = new()
        {
            Requests = $"F,A,C,8:00,12:00,1,,{lengthM}",
            Groups = "G1,80,A,C / G2,80,A,C / G3,80,B,C",
        };

        Assert.Equal(message, Warning(tables.Read().Connect(), "wagons-too-long"));
    }

    [Theory]
    [InlineData(
        1,
        "G stands at B from 08:10:00 to 09:40:00. The station has 1 track, and at 08:40:00 none is free of X."
    )]
    [InlineData(2, null)]
    public void Wagons_that_stand_where_trains_need_every_track_are_warned_of(int tracks, string? message)
    {
        Tables tables = new()
        {
            Stations = $"A / B,{tracks} / C",
            Requests = "F1,A,B,8:00,8:10 / F2,B,C,8:00,14:00 / X,C,A,8:30,8:50",
            Groups = "G,40,A,C,F1|F2",
        };

        Assert.Equal(message, Warning(tables.Read().Connect(), "wagons-need-siding"));
    }

    private static string? Warning(PlanResult result, string code) =>
        result.Warnings.SingleOrDefault(warning => warning.Code == code)?.Message;
}
