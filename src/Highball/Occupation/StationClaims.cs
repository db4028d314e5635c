using Highball.Model;
using Highball.Operations;

namespace Highball.Occupation;

/// <summary>Works out all that a train uses at stations. Every planner learns it here.</summary>
internal static class StationClaims
{
    private const int NoSection = -1;

    [ThreadStatic]
    private static List<StationClaim>? found;

    [ThreadStatic]
    private static List<StationVisit>? calls;

    /// <summary>The claims of a path, in running order.</summary>
    public static StationClaim[] Of(TimedPath path)
    {
        OperatingModel model = path.Rules.Model;
        if (model.Resources.IsEmpty)
        {
            return [];
        }

        calls ??= [];
        calls.Clear();
        int arrival = path.Departure - path.StandsAtEnds.Before;
        foreach (TimedRun run in path.Runs)
        {
            DirectedTrack track = model.Tracks[run.Track];
            calls.Add(new StationVisit(track.From.Index, arrival, run.Enter, track.DirectedSection));
            arrival = run.Exit;
        }

        int destination = model.Tracks[path.Runs[^1].Track].To.Index;
        calls.Add(new StationVisit(destination, arrival, arrival + path.StandsAtEnds.After, NoSection));
        return Of(calls, path.Rules);
    }

    /// <summary>The claims of a train whose times are given, in running order.</summary>
    public static StationClaim[] Of(Train train, TrainRules rules)
    {
        if (rules.Model.Resources.IsEmpty)
        {
            return [];
        }

        calls ??= [];
        calls.Clear();
        for (int i = 0; i < train.Visits.Count; i++)
        {
            Visit visit = train.Visits[i];
            bool isLast = i == train.Visits.Count - 1;
            int leavingBy = isLast
                ? NoSection
                : rules.Model.SectionBetween(visit.Station, train.Visits[i + 1].Station).Index;
            calls.Add(new StationVisit(visit.Station.Index, visit.Arrival.Seconds, visit.Departure.Seconds, leavingBy));
        }

        return Of(calls, rules);
    }

    private static StationClaim[] Of(List<StationVisit> route, TrainRules rules)
    {
        StationResources resources = rules.Model.Resources;
        found ??= [];
        found.Clear();
        for (int visit = 0; visit < route.Count; visit++)
        {
            StationVisit call = route[visit];
            bool isEnd = visit == 0 || visit == route.Count - 1;
            if (visit > 0 && resources.ArrivalOver(route[visit - 1].LeavingBy) is GuardedMove arrival)
            {
                AddMove(found, arrival, call.Arrival, visit, isArrival: true);
            }

            if (resources.LimitsTracksAt(call.Station) && (!isEnd || resources.CountsEnds))
            {
                Interval presence = PresenceAt(route, visit, rules);
                if (presence.From <= presence.To)
                {
                    found.Add(new StationClaim(call.Station, presence, visit, ClaimKind.Track));
                }
            }

            if (!isEnd && call.Departure > call.Arrival)
            {
                foreach (int loop in rules.LoopsNeededAt(call.Station))
                {
                    found.Add(
                        new StationClaim(loop, new Interval(call.Arrival, call.Departure), visit, ClaimKind.Loop)
                    );
                }
            }

            if (call.LeavingBy != NoSection && resources.DepartureOver(call.LeavingBy) is GuardedMove departure)
            {
                AddMove(found, departure, call.Departure, visit, isArrival: false);
            }
        }

        return [.. found];
    }

    private static void AddMove(List<StationClaim> claims, GuardedMove move, int time, int visit, bool isArrival)
    {
        claims.Add(new StationClaim(move.Resource, new Interval(time, time), visit, ClaimKind.Move, isArrival));
        foreach ((int crossing, int margin) in move.Blocks)
        {
            Interval tooClose = new(time - margin + 1, time + margin - 1);
            claims.Add(new StationClaim(crossing, tooClose, visit, ClaimKind.CrossingMove, isArrival));
        }
    }

    /// <summary>
    /// When the train holds a track at one of its visits. A train that is back at a station within the margin is still
    /// one train there, so the period begins only where that of the earlier visit ends, and may then be empty.
    /// </summary>
    private static Interval PresenceAt(List<StationVisit> route, int visit, TrainRules rules)
    {
        StationResources resources = rules.Model.Resources;
        StationVisit call = route[visit];
        int from = visit == 0 ? Math.Min(call.Arrival, call.Departure - rules.TerminalStandSeconds) : call.Arrival;
        int until =
            call.LeavingBy == NoSection
                ? Math.Max(call.Departure, call.Arrival + rules.TerminalStandSeconds)
                : call.Departure;
        int firstCounted = resources.CountsEnds ? 0 : 1;
        for (int earlier = visit - 1; earlier >= firstCounted; earlier--)
        {
            int heldUntil = route[earlier].Departure + resources.MarginSeconds;
            if (heldUntil < from)
            {
                break;
            }

            if (route[earlier].Station == call.Station)
            {
                from = heldUntil + 1;
            }
        }

        return new Interval(from, until + resources.MarginSeconds);
    }

    /// <summary>A visit to a station, and the directed section by which the train leaves it.</summary>
    private readonly record struct StationVisit(int Station, int Arrival, int Departure, int LeavingBy);
}
