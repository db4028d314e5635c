namespace Highball.Wagons;

/// <summary>What an <see cref="EventActivityNetwork"/> is for, which decides what it lets a request do.</summary>
internal enum NetworkPurpose
{
    /// <summary>
    /// To choose times. A request with work on the way keeps to its own route, and makes no stand merely to run slower.
    /// </summary>
    Planning,

    /// <summary>To prove a contradiction. A request may do all that its own route allows.</summary>
    Explaining,

    /// <summary>To prove a bound. A request may do all that a valid plan could do on any route.</summary>
    Bounding,
}
