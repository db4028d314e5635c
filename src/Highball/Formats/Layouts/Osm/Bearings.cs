using Highball.Model;

namespace Highball.Formats;

/// <summary>Directions on a drawing, in degrees anticlockwise from east, from 0 up to a full turn.</summary>
internal static class Bearings
{
    public const double FullTurn = 360;

    private const double HalfTurn = 180;

    public static double Towards(Point from, Point to) =>
        (double.RadiansToDegrees(Math.Atan2(to.Y - from.Y, to.X - from.X)) + FullTurn) % FullTurn;

    /// <summary>By how many degrees a train turns between two tracks that leave a node at these bearings.</summary>
    public static double TurnBetween(double from, double to) =>
        Math.Abs(((to - from + FullTurn) % FullTurn) - HalfTurn);
}
