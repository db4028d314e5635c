namespace Highball.Model;

/// <summary>Requests whose successive departures keep an interval.</summary>
/// <param name="Id">The service's name.</param>
/// <param name="LeastSeconds">The shortest interval.</param>
/// <param name="MostSeconds">The longest interval, which is <see cref="Time.Horizon"/> if there is no limit.</param>
internal sealed record Service(string Id, int LeastSeconds, int MostSeconds);
