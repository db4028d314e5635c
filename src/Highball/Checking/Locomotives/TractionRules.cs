using Highball.Model;

namespace Highball.Checking;

/// <summary>
/// Rosters agree with the timetable: each train has its locomotives or is declared unhauled, and each locomotive is one
/// that may be there.
/// </summary>
internal sealed class TractionRules(Scenario scenario, Plan plan)
{
    private readonly Dictionary<string, Request> requests = scenario.Requests.ToDictionary(request => request.Id);
    private readonly HashSet<string> unhauled = [.. plan.UnhauledTrains];
    private readonly Dictionary<string, Train> trains = scenario
        .FixedTrains.Concat(plan.Trains)
        .Where(train => train.Kind is TrainKind.Freight or TrainKind.Light)
        .DistinctBy(train => train.Id)
        .ToDictionary(train => train.Id);
    private readonly List<Violation> violations = [];

    public List<Violation> Check()
    {
        Dictionary<string, Locomotive>? fleet = scenario.Fleet?.ToDictionary(locomotive => locomotive.Id);
        List<Stint> all = [];
        foreach (Roster roster in plan.Rosters.Where(roster => roster.Duties.Count > 0))
        {
            Locomotive? given = fleet?.GetValueOrDefault(roster.Locomotive);
            if (fleet is not null && given is null)
            {
                violations.Add(
                    RosterRules.Breaks(
                        roster,
                        roster.Duties[0],
                        "unknown-locomotive",
                        "but is not in the locomotives table"
                    )
                );
            }

            Stint[] stints =
            [
                .. roster
                    .Duties.Where(duty => duty.Activity != Activity.Maintenance)
                    .Select(duty => Place(roster, duty))
                    .OfType<Stint>(),
            ];
            violations.AddRange(RosterRules.Check(roster, given, scenario));
            CheckChanges(stints);
            CheckClass(stints, given);
            CheckHaul(stints, given);
            all.AddRange(stints);
        }

        CheckCover(all.Where(stint => stint.Duty.Activity != Activity.Ride).ToLookup(stint => stint.Train));
        return violations;
    }

    private Traction Needs(Train train) => requests.GetValueOrDefault(train.Id)?.Traction ?? train.Traction;

    private void Add(Stint stint, string rule, string fault) =>
        violations.Add(RosterRules.Breaks(stint.Roster, stint.Duty, rule, fault));

    private Stint? Place(Roster roster, Duty duty)
    {
        Train? train = trains.GetValueOrDefault(duty.Train!);
        Stint? stint = train is null ? null : Stint.Find(roster, duty, train);
        string? fault = (train?.Kind, duty.Activity) switch
        {
            (null, _) => "but no freight train or light engine has that name",
            (TrainKind.Light, Activity.Haul) => "but that is a light engine",
            (TrainKind.Freight, Activity.Light) => "but that is a freight train",
            _ when unhauled.Contains(train.Id) => "but that train is declared unhauled",
            _ when stint is null => "but the timetable does not have the train there at those times",
            _ => null,
        };
        if (fault is not null)
        {
            violations.Add(RosterRules.Breaks(roster, duty, "duty", fault));
        }

        return fault is null ? stint : null;
    }

    private void CheckChanges(Stint[] stints)
    {
        foreach ((int index, Stint stint) in stints.Index())
        {
            bool stayedOn = index > 0 && Continues(stints[index - 1], stint);
            bool staysOn = index + 1 < stints.Length && Continues(stint, stints[index + 1]);
            foreach ((int visit, bool isAboard) in ((int, bool)[])[(stint.First, stayedOn), (stint.Last, staysOn)])
            {
                if (!isAboard && !Stint.AllowsChange(stint.Train, visit))
                {
                    Station station = stint.Train.Visits[visit].Station;
                    Add(
                        stint,
                        "loco-change",
                        station.AllowsLocoChange
                            ? $"but the train does not stand at {station}"
                            : $"but {station} is no loco_change station"
                    );
                }
            }
        }

        static bool Continues(Stint before, Stint after) =>
            before.Train == after.Train && before.Last == after.First && before.Duty.Activity == after.Duty.Activity;
    }

    /// <summary>A sized locomotive may be of any class that all its trains accept.</summary>
    private void CheckClass(Stint[] stints, Locomotive? given)
    {
        string?[]? possible = given is null ? null : [given.Class];
        foreach (Stint stint in stints.Where(stint => stint.Duty.Activity == Activity.Haul))
        {
            IReadOnlyList<string> accepted = Needs(stint.Train).Classes;
            string?[] left = [.. possible?.Intersect(accepted) ?? accepted];
            if (left.Length > 0)
            {
                possible = left;
            }
            else if (accepted.Count > 0)
            {
                string own = given is null
                    ? $"its earlier trains take {string.Join('|', possible!)}"
                    : $"it has {given.Class ?? "no class"}";
                Add(stint, "class", $"which takes class {string.Join('|', accepted)}; {own}");
            }
        }
    }

    /// <summary>A sized locomotive may belong to any haul that holds all its duties.</summary>
    private void CheckHaul(Stint[] stints, Locomotive? given)
    {
        IReadOnlyList<Haul> possible =
            scenario.Fleet is null ? scenario.Hauls
            : given?.Haul is Haul own ? [own]
            : [];
        foreach (Stint stint in possible.Count > 0 ? stints : [])
        {
            Section[] sections = [.. stint.Sections(scenario.Network)];
            Haul[] left = [.. possible.Where(haul => sections.All(haul.Sections.Contains))];
            if (left.Length == 0)
            {
                Section off = sections.First(section => !possible[0].Sections.Contains(section));
                Add(
                    stint,
                    "haul",
                    given is null
                        ? "but no haul holds both that and its earlier duties"
                        : $"but {off} is not on its haul, {possible[0].Id}"
                );
            }

            possible = left.Length > 0 ? left : possible;
        }
    }

    private void CheckCover(ILookup<Train, Stint> stints)
    {
        foreach (string id in unhauled.Where(id => trains.GetValueOrDefault(id)?.Kind != TrainKind.Freight))
        {
            violations.Add(
                new(
                    "unknown-train",
                    [id],
                    "",
                    default,
                    default,
                    $"{id} is listed in unhauled.csv, but is no freight train that runs."
                )
            );
        }

        foreach (Train train in trains.Values.Where(train => !unhauled.Contains(train.Id)))
        {
            int needed = Needs(train).Locomotives;
            if (CheckedRun.Of(train, scenario.Network).FirstOrDefault(run => On(run) < needed) is CheckedRun bare)
            {
                string undeclared = train.Kind == TrainKind.Freight ? ", and is not listed in unhauled.csv" : "";
                violations.Add(
                    bare.Breaks(
                        "traction",
                        $"{bare} has {Words.Count(On(bare), "locomotive")}, but needs {needed}{undeclared}."
                    )
                );
            }
        }

        int On(CheckedRun run) =>
            stints[run.Train]
                .Where(stint => stint.First <= run.Step && run.Step < stint.Last)
                .DistinctBy(stint => stint.Roster)
                .Count();
    }
}
