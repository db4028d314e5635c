using Highball.Model;
using Highball.Occupation;
using Highball.Paths;
using Highball.Stations;

namespace Highball.Planning;

/// <summary>A timetable in which a train takes a path only if every station can route it there and then.</summary>
/// <param name="onLines">The paths, with whatever else is built on them.</param>
/// <param name="stations">
/// The routes of the fixed trains, and of the planned trains that have been routed so far.
/// </param>
internal sealed class RoutedTimetable(ITimetable onLines, BookedStations stations) : ITimetable
{
    public ITimetable OnLines => onLines;

    /// <summary>The routes. Only this timetable may change them.</summary>
    public BookedStations Stations => stations;

    public Schedule Schedule => onLines.Schedule;

    public RoutedTimetable Copy() => new(onLines.Copy(), stations.Copy());

    ITimetable ITimetable.Copy() => Copy();

    public Train TrainOn(TimedPath path, CandidateTrain candidate) =>
        path.ToTrain(candidate.Request.Id, stations.Model, candidate.CataloguePath?.Train);

    /// <summary>Routes a train on the path that it has, and returns whether that could be done.</summary>
    public bool TryRoute(CandidateTrain candidate, Rerouting rerouting) =>
        TryChange(candidate, Schedule[candidate.Index]!, rerouting, changeOnLines: () => true);

    public bool TrySet(CandidateTrain candidate, TimedPath path, bool isNeeded = false) =>
        TryChange(candidate, path, Rerouting.KeepingTracks, () => onLines.TrySet(candidate, path, isNeeded));

    /// <summary>A path that the stations can't route is not given, and then the train does not run.</summary>
    public IReadOnlyList<(CandidateTrain Candidate, TimedPath Path)> Force(CandidateTrain candidate, TimedPath? path)
    {
        if (path is null || !TryChange(candidate, path, Rerouting.KeepingTracks, changeOnLines: () => true))
        {
            CancelRoutes(candidate, Schedule[candidate.Index]);
            path = null;
        }

        IReadOnlyList<(CandidateTrain, TimedPath)> cancelled = onLines.Force(candidate, path);
        foreach ((CandidateTrain other, TimedPath oldPath) in cancelled)
        {
            CancelRoutes(other, oldPath);
        }

        stations.Commit();
        return cancelled;
    }

    private void CancelRoutes(CandidateTrain candidate, TimedPath? path)
    {
        if (stations.PassesLayout(path))
        {
            stations.Cancel(TrainOn(path!, candidate));
        }
    }

    private bool TryChange(CandidateTrain candidate, TimedPath path, Rerouting rerouting, Func<bool> changeOnLines)
    {
        CancelRoutes(candidate, Schedule[candidate.Index]);
        bool isRouted = !stations.PassesLayout(path) || stations.TryBook(TrainOn(path, candidate), rerouting);
        if (isRouted && changeOnLines())
        {
            stations.Commit();
            return true;
        }

        stations.RollBack();
        return false;
    }
}
