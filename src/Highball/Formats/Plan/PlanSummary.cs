using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>A plan's <c>summary.json</c>: what it was made from, how, and its figures with their bounds.</summary>
internal static class PlanSummary
{
    public const string FileName = "summary.json";

    /// <summary>The version of the plan format. Raise it only with a way to read every earlier one.</summary>
    public const int Format = 1;

    public static OutputFile Of(Action<Utf8JsonWriter> writeProperties) => new(FileName, stream =>
        {
            using (Utf8JsonWriter json = new(stream, new() { Indented = true, NewLine = "\n" }))
            {
                json.WriteStartObject();
                writeProperties(json);
                json.WriteEndObject();
            }

            stream.WriteByte((byte)'\n');
        });

    /// <summary>What a result was made from, and how.</summary>
    public static void WriteRun(Utf8JsonWriter json, RunRecord run, string inputsHash)
    {
        json.WriteNumber("format", Format);
        json.WriteString("generator", "highball");
        json.WriteString("version", typeof(PlanSummary).Assembly.GetName().Version?.ToString(3));
        json.WriteString("inputs_hash", inputsHash);
        json.WriteNumber("seed", run.Seed);
        json.WriteStartObject("options");
        json.WriteDecimal("time_limit", (decimal?)run.TimeLimit?.TotalSeconds);
        json.WriteDecimal("iterations", run.Iterations);
        json.WriteNumber("threads", run.Threads);
        json.WriteEndObject();
        json.WriteBoolean("interrupted", run.Interrupted);
    }

    public static void WriteProperties(Utf8JsonWriter json, PlanResult result)
    {
        WriteRun(json, result.Run, result.Scenario.Hash);
        json.WriteNumber("fixed_conflicts", result.FixedConflicts);
        WritePaths(json, result.Paths, result.Scenario);
        if (result.Wagons is not null)
        {
            WriteWagons(json, result.Wagons, result.Scenario);
        }

        if (result.Locomotives is not null)
        {
            WriteLocomotives(json, result.Locomotives, result.Scenario, result.AnyTimetableBound);
        }

        if (result.Stations is not null)
        {
            WriteStations(json, result.Stations);
        }

        if (result.Feedback is FeedbackResult feedback)
        {
            json.WriteStartObject("feedback");
            json.WriteNumber("moved", feedback.Moved);
            json.WriteNumber("added_seconds", feedback.AddedSeconds);
            json.WriteDecimal("locomotive_worth_h", Math.Round(feedback.WorthSeconds / 3600m, 4));
            json.WriteDecimal("locomotives_before", feedback.FleetBefore?.Used);
            json.WriteDecimal("unhauled_before", feedback.FleetBefore?.Unhauled);
            json.WriteDecimal("unrouted_before", feedback.StationsBefore?.Unrouted);
            json.WriteDecimal("delay_before", feedback.StationsBefore?.Delay);
            json.WriteNumber("seconds", Math.Round(feedback.Elapsed.TotalSeconds, 3));
            json.WriteEndObject();
        }

        if (result.Changes is IReadOnlyList<PlanChange> changes)
        {
            json.WriteStartObject("changes");
            foreach (string what in (string[])["added", "removed", "retimed", "rerouted"])
            {
                json.WriteNumber(what, changes.Count(change => change.Kind == "train" && change.What == what));
            }

            json.WriteNumber("other", changes.Count(change => change.Kind != "train"));
            json.WriteEndObject();
        }
    }

    public static void WriteStations(Utf8JsonWriter json, StationsResult result)
    {
        StartStage(json, "stations", result.DelaySeconds, result.Elapsed, result.Method, result.Iterations);
        json.WriteNumber("layouts", result.Work.Count);
        json.WriteNumber("calls", result.Work.Sum(work => work.Calls.Length));
        json.WriteNumber("movements", result.Work.SelectMany(work => work.Calls).Sum(call => call.Movements.Length));
        json.WriteNumber("routed", result.Movements.Count);
        json.WriteNumber("delayed", result.Changed("delay"));
        json.WriteNumber("track_changes", result.Changed("track"));
        json.WriteNumber("reversing", result.Changed("reversal"));
        json.WriteStartObject("unrouted");
        json.WriteFigure(result.Unrouted);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    /// <summary>Opens a stage's object with the keys that all stages have.</summary>
    private static void StartStage(
        Utf8JsonWriter json,
        string stage,
        Figure figure,
        TimeSpan elapsed,
        string method,
        long iterations
    )
    {
        json.WriteStartObject(stage);
        json.WriteFigure(figure);
        json.WriteNumber("seconds", Math.Round(elapsed.TotalSeconds, 3));
        json.WriteString("method", method);
        json.WriteNumber("iterations", iterations);
    }

    private static void WritePaths(Utf8JsonWriter json, PathsResult paths, Scenario scenario)
    {
        StartStage(json, "paths", paths.Weight, paths.Elapsed, paths.Method, paths.Iterations);
        json.WriteNumber("requests", scenario.Requests.Count);
        json.WriteDecimal("requested_weight", scenario.Requests.Sum(request => request.Weight));
        json.WriteNumber("planned", paths.Trains.Count);
        json.WriteNumber("rejected", paths.Rejections.Count);
        if (scenario.PathsOnOffer.Count > 0)
        {
            json.WriteStartObject("catalogue");
            json.WriteNumber("paths", scenario.PathsOnOffer.Count);
            json.WriteNumber("chosen", scenario.PathsOnOffer.Count - paths.Unchosen.Count);
            json.WriteNumber("conflicts", paths.Conflicts.Count);
            json.WriteNumber("conflict_seconds", Math.Round(paths.Conflicts.Elapsed.TotalSeconds, 3));
            json.WriteEndObject();
        }

        json.WriteStartObject("journey_seconds");
        json.WriteFigure(paths.JourneySeconds);
        json.WriteNumber("bound_same_trains", paths.SameTrainsJourneyBound);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteWagons(Utf8JsonWriter json, WagonsResult result, Scenario scenario)
    {
        StartStage(json, "wagons", result.StandingHours, result.Elapsed, result.Method, result.Iterations);
        json.WriteNumber("groups", scenario.Groups.Count);
        json.WriteNumber("wagons", scenario.Groups.Sum(group => (long)group.Wagons));
        json.WriteNumber("undelivered", result.Undelivered.Count);
        json.WriteNumber("exchanges", result.Connections.Length);
        json.WriteDecimal(
            "group_hours",
            WagonsResult.Hours(result.Connections.Sum(connection => (long)connection.Seconds))
        );
        json.WriteStartObject("delivered");
        json.WriteFigure(result.Delivered);
        json.WriteEndObject();
        json.WriteStartObject("transit_hours");
        json.WriteFigure(result.TransitHours);
        json.WriteDecimal("bound_same_itineraries", result.SameItinerariesBound);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteLocomotives(
        Utf8JsonWriter json,
        LocomotivesResult result,
        Scenario scenario,
        int anyTimetableBound
    )
    {
        StartStage(json, "locomotives", result.Used, result.Elapsed, result.Method, result.Iterations);
        json.WriteNumber("bound_any_timetable", anyTimetableBound);
        json.WriteDecimal("fleet", scenario.Fleet?.Count);
        json.WriteNumber("trains", result.Trains);
        json.WriteNumber("light_engines", result.LightEngines.Count);
        json.WriteDecimal("utilisation", result.Utilisation);
        json.WriteDecimal("haul_km", result.Rosters.Sum(roster => roster.Km(Activity.Haul)));
        json.WriteStartObject("unhauled");
        json.WriteFigure(result.UnhauledCount);
        json.WriteEndObject();
        json.WriteStartObject("empty_km");
        json.WriteFigure(result.EmptyKm);
        json.WriteDecimal("light", result.Rosters.Sum(roster => roster.Km(Activity.Light)));
        json.WriteDecimal("ride", result.Rosters.Sum(roster => roster.Km(Activity.Ride)));
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static void WriteFigure(this Utf8JsonWriter json, Figure figure)
    {
        json.WriteDecimal("value", figure.Value);
        json.WriteDecimal("bound", figure.Bound);
        json.WriteString("status", figure.Status);
        json.WriteString("bound_over", figure.BoundOver);
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }

    public static void WriteDecimal(this Utf8JsonWriter json, string name, decimal? value)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(value is null ? "null" : Words.Number(value.Value));
    }
}
