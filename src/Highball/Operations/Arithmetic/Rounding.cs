namespace Highball.Operations;

/// <summary>Rounds seconds to a multiple of a step, such as the one at which trains leave their stands.</summary>
internal static class Rounding
{
    public static int Down(int seconds, int step)
    {
        if (step == 1)
        {
            return seconds;
        }

        int remainder = seconds % step;
        return seconds - (remainder < 0 ? remainder + step : remainder);
    }

    public static int Up(int seconds, int step) => Down(seconds + step - 1, step);

    public static int AwayFromZero(int seconds, int step) => seconds < 0 ? Down(seconds, step) : Up(seconds, step);
}
