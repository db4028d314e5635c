using Highball.Model;

namespace Highball.Operations;

/// <summary>
/// What the rules allow one kind of train: its running times, its stands and its turns. The headway behind it is in
/// each track's <see cref="Separation"/>. It is immutable, and threads may share it.
/// </summary>
internal sealed class TrainRules
{
    private readonly OperatingModel model;
    private readonly RunningTimes times;
    private readonly decimal? lengthM;
    private readonly int reversalSeconds;

    /// <param name="model">The model that the train runs in.</param>
    /// <param name="typeIndex">The position of its type among the model's types.</param>
    /// <param name="times">Its running times.</param>
    /// <param name="lengthM">Its length; null if it fits every loop.</param>
    /// <param name="reversalSeconds">How long it stands to leave a station the way it came.</param>
    public TrainRules(OperatingModel model, int typeIndex, RunningTimes times, decimal? lengthM, int reversalSeconds)
    {
        this.model = model;
        this.times = times;
        this.lengthM = lengthM;
        this.reversalSeconds = reversalSeconds;
        TypeIndex = typeIndex;
        Relaxed = new RelaxedRunningTimes(model, times);
    }

    /// <summary>The position of its type among the model's types, by which headways are looked up.</summary>
    public int TypeIndex { get; }

    /// <summary>The id of its train type; null if it has none.</summary>
    public string? Type => model.Types[TypeIndex];

    /// <summary>Its running times as bounds and route searches may use them.</summary>
    public RelaxedRunningTimes Relaxed { get; }

    /// <summary>
    /// Whether a stand costs the train nothing and may be of any length, so that passing is just a stand of no length.
    /// </summary>
    public bool StandsAreFree => times.StandsAreFree && model.LeastStand(StandPurpose.Wait) <= 1;

    /// <summary>The rules of the same train if it may use only these sections.</summary>
    public TrainRules KeptTo(IReadOnlySet<Section> sections) =>
        new(model, TypeIndex, times.KeptTo(sections), lengthM, reversalSeconds);

    public RunningTime RunningTimeOver(int directedSection) => times.Over(directedSection);

    /// <summary>Whether the train may stand at a station between its ends for a purpose, and for how long.</summary>
    public Stand StandAt(Station station, StandPurpose purpose)
    {
        int leastSeconds = model.LeastStand(purpose);
        StationFacilities facilities = model.FacilitiesAt(station);
        bool fitsLoop = !(lengthM > facilities.LoopLengthM);
        bool isEquipped = purpose != StandPurpose.LocomotiveChange || facilities.AllowsLocomotiveChange;
        return new Stand(IsAllowed: isEquipped && (fitsLoop || leastSeconds == 0), leastSeconds);
    }

    /// <summary>
    /// The seconds to which a stand at the station may shrink with the running times on both sides unchanged.
    /// </summary>
    public int ShortestStandAt(Station station) => StandsAreFree ? 0 : StandAt(station, StandPurpose.Wait).LeastSeconds;

    /// <summary>
    /// Whether the train may come by one directed section and leave by another, and how long it must stand between.
    /// </summary>
    public Stand Turn(int arrivingBy, int leavingBy)
    {
        DirectedSection arrival = model.DirectedSections[arrivingBy];
        if (leavingBy != arrival.Opposite)
        {
            return Stand.NotNeeded;
        }

        Station station = model.Network.Stations[arrival.To];
        bool canStand = reversalSeconds == 0 || StandAt(station, StandPurpose.Wait).IsAllowed;
        return new Stand(IsAllowed: model.FacilitiesAt(station).AllowsReversing && canStand, reversalSeconds);
    }

    /// <summary>Whether every <see cref="Turn"/> at the station is allowed, and needs no stand.</summary>
    public bool TurnsFreelyAt(Station station) => reversalSeconds == 0 && model.FacilitiesAt(station).AllowsReversing;
}
