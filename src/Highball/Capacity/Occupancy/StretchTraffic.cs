using Highball.Model;
using Highball.Operations;

namespace Highball.Capacity;

/// <summary>One train's way through one stretch, as its runs over the stretch's sections in order.</summary>
internal sealed record StretchPassage(SectionRun[] Runs)
{
    public int Enter => Runs[0].Enter;
}

/// <summary>The trains of a timetable, sorted by the sections and the stretches that they run over.</summary>
internal sealed class StretchTraffic
{
    private readonly List<SectionRun>[] runsBySection;
    private readonly List<StretchPassage>[] passagesByStretch;

    /// <param name="model">The rules, under which trains run on paths of their own.</param>
    /// <param name="trains">The trains. A step that no section joins is passed over.</param>
    public StretchTraffic(OperatingModel model, IEnumerable<Train> trains)
    {
        Model = model;
        Stretches = new Stretches(model);
        runsBySection = [.. model.Network.Sections.Select(_ => new List<SectionRun>())];
        passagesByStretch = [.. Stretches.All.Select(_ => new List<StretchPassage>())];
        foreach (Train train in trains)
        {
            Add(train);
        }

        foreach (List<StretchPassage> passages in passagesByStretch)
        {
            passages.Sort(
                (one, other) => (one.Enter, one.Runs[0].Seconds).CompareTo((other.Enter, other.Runs[0].Seconds))
            );
        }
    }

    public OperatingModel Model { get; }

    public Stretches Stretches { get; }

    public IReadOnlyList<SectionRun> RunsOn(Section section) => runsBySection[section.Index];

    /// <summary>The passages through a stretch, in order of entry.</summary>
    public IReadOnlyList<StretchPassage> PassagesThrough(int stretch) => passagesByStretch[stretch];

    /// <summary>The pairs of trains on a section on the first day, which are half its trains, in flow units.</summary>
    public double UnitsOn(Section section) =>
        Distribution.Unit * RunsOn(section).Count(run => run.Enter < Seconds.PerDay) / 2;

    private void Add(Train train)
    {
        TrainRules rules = Model.RulesFor(train);
        List<SectionRun> passage = [];
        foreach ((Visit from, Visit to) in train.Visits.Zip(train.Visits.Skip(1)))
        {
            Section? section = Model.Network.SectionBetween(from.Station, to.Station);
            if (section is not null)
            {
                passage.Add(RunBetween(from, to, section, rules) with { Train = train.Id });
                runsBySection[section.Index].Add(passage[^1]);
            }

            if (section is null || !Stretches.IsHalt(to.Station))
            {
                EndPassage(passage);
            }
        }

        EndPassage(passage);
    }

    private SectionRun RunBetween(Visit from, Visit to, Section section, TrainRules rules)
    {
        int seconds = Math.Max(0, to.Arrival.Seconds - from.Departure.Seconds);
        return SectionRun.Of(Model, section, from.Station, rules, seconds) with
        {
            Enter = from.Departure.Seconds,
            Track = from.Track <= Stretches.TrackCount(section) ? from.Track : null,
            StandAtHalt = Stretches.IsHalt(to.Station) ? Math.Max(0, to.Departure.Seconds - to.Arrival.Seconds) : 0,
        };
    }

    private void EndPassage(List<SectionRun> runs)
    {
        if (runs.Count > 0)
        {
            passagesByStretch[Stretches.IndexOf(runs[0].Section)].Add(new StretchPassage([.. runs]));
            runs.Clear();
        }
    }
}
