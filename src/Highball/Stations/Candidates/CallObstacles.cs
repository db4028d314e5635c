using Highball.Model;

namespace Highball.Stations;

/// <summary>Says why a train can't stand on a track, or can't make a movement even in an empty station.</summary>
internal static class CallObstacles
{
    /// <summary>How many places or trains an explanation names in one list.</summary>
    public const int MostNamed = 4;

    /// <summary>Why a call's train can't stand at a place, as a clause; null if it can.</summary>
    public static string? Misfit(Call call, Place place)
    {
        if (place.Track is not Track track)
        {
            return null;
        }

        if (track.UsableMetres < call.Metres)
        {
            string trackMetres = Words.Number((decimal)track.UsableMetres);
            return $"track {place} holds {trackMetres} m, and the train is {Words.Number((decimal)call.Metres)} m long";
        }

        return track.Serves(call.Use) ? null : $"track {place} is only for {Words.List(track.Uses)}";
    }

    /// <summary>Those of some places at which a call's train can stand.</summary>
    public static Place[] Fitting(Call call, Place[] places) =>
        Array.FindAll(places, place => Misfit(call, place) is null);

    /// <summary>Whether some movement names tracks to start or end on, and the train fits none of them.</summary>
    public static bool LacksTrack(Call call) =>
        Array.Exists(call.Movements, movement =>
            Fitting(call, movement.From).Length == 0 || Fitting(call, movement.To).Length == 0
        );

    public static string ListOf(Place[] places) => Words.List(places.Select(place => place.Id), MostNamed);

    /// <summary>Why a movement has no route from any of some places to any of some others.</summary>
    public static string ExplainNoRoute(Call call, Movement movement, Place[] origins, Place[] destinations)
    {
        Place[] fittingOrigins = Fitting(call, origins);
        Place[] fittingDestinations = Fitting(call, destinations);
        if (fittingOrigins.Length == 0 || fittingDestinations.Length == 0)
        {
            return ExplainNoTrack(call, fittingOrigins.Length == 0 ? origins : destinations);
        }

        string between = $"from {ListOf(fittingOrigins)} to {ListOf(fittingDestinations)}";
        if (movement.Route is not null)
        {
            return $"Its pinned route does not lead {between} for this train. Check that each track leads into the "
                + "next, in a permitted direction, and that it reverses where its tail has just cleared a switch.";
        }

        string via = movement.IsPinned && movement.Via.Length > 0 ? $" over {ListOf(movement.Via)}" : "";
        string use = call.Use is null ? "" : $" for {call.Use} trains";
        string reversals = CandidateRoutes.MayReverse(movement)
            ? $"even with {BestRoutes.MostReversals} reversals"
            : "without reversing";
        return $"No route leads {between}{via}{use}, {reversals}.";
    }

    private static string ExplainNoTrack(Call call, Place[] tracks)
    {
        Place nearestFit = tracks.MaxBy(place => (place.Track!.Serves(call.Use), place.Track.UsableMetres))!;
        string emphasis = tracks.Length > 1 ? ", not even the longest" : "";
        return $"It fits no track that it may stand on{emphasis}: {Misfit(call, nearestFit)}.";
    }
}
