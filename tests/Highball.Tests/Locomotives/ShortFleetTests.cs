namespace Highball.Tests.Locomotives;

public class ShortFleetTests
{
    private static readonly Tables OneLocomotive = new()
    {
        Sections = "A,B,60,2,60 / A,C,60,2,60",
        Locomotives = "L1,A",
    };

    [Fact]
    public void The_heavier_train_is_hauled_and_the_other_keeps_its_path()
    {
        PlanResult result = (OneLocomotive with { Requests = "ORE,A,B,7:00,8:00,100 / EMPTY,A,C,8:00,9:00,1" })
            .Read()
            .Roster();

        Assert.Equal(["EMPTY"], result.Plan.UnhauledTrains);
        Assert.Equal(101, result.Paths.Weight.Value);
        Assert.Equal((100m, 100m), (result.Locomotives!.HauledWeight.Value, result.Locomotives.HauledWeight.Bound));
    }

    [Theory]
    [InlineData("2.5", "Back Out")]
    [InlineData("1.5", "Long")]
    public void One_train_is_left_for_two_only_if_they_weigh_more(string weight, string left)
    {
        Tables tables = OneLocomotive with
        {
            Sections = "A,B,10,2,60 / A,C,90,2,60",
            Requests = $"Long,A,C,7:00,8:30,{weight} / Out,A,B,7:00,7:10 / Back,B,A,8:00,8:10",
        };

        PlanResult result = tables.Read().Roster();

        Assert.Equal(left, string.Join(' ', result.Plan.UnhauledTrains.Order()));
        Assert.True(result.Locomotives!.HauledWeight.IsOptimal);
    }

    [Theory]
    [InlineData(40, 5, "ToC")]
    [InlineData(5, 40, "ToB")]
    public void Of_equal_weights_the_train_with_fewer_wagons_is_left(int toB, int toC, string left)
    {
        Tables tables = OneLocomotive with
        {
            Requests = "ToB,A,B,7:00,8:00 / ToC,A,C,7:00,8:00",
            Groups = $"b,{toB},A,B / c,{toC},A,C",
        };

        Assert.Equal([left], tables.Read().Together().Plan.UnhauledTrains);
    }
}
