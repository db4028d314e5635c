using System.Text.Json;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Problems and solutions in the JSON of DISPLIB 2025, plain or gzipped.</summary>
internal static class DisplibFiles
{
    private const long LatestEventTime = 4 * DisplibProblemReader.MostSeconds;

    /// <exception cref="InputException">The file can't be read, or is not a DISPLIB problem.</exception>
    public static (DispatchProblem Problem, IReadOnlyList<InputFault> Warnings) ReadProblem(string file)
    {
        FaultLog faults = new();
        JsonPlace root = JsonPlace.Parse(file, InputFile.Read(file), faults);
        DispatchProblem problem = new DisplibProblemReader(faults).Read(root);
        faults.ThrowIfErrors();
        return (problem, faults.Warnings);
    }

    /// <exception cref="InputException">
    /// The file can't be read, or names an operation that the problem lacks.
    /// </exception>
    public static (DispatchSolution Solution, IReadOnlyList<InputFault> Warnings) ReadSolution(
        string file,
        DispatchProblem problem
    )
    {
        FaultLog faults = new();
        JsonPlace root = JsonPlace.Parse(file, InputFile.Read(file), faults).WithKnownKeys("objective_value", "events");
        OperationStart[] events = Array.ConvertAll(root["events"].Required().Items(), item => ReadEvent(item, problem));
        long? cost = root["objective_value"].WholeNumber(0, long.MaxValue);
        faults.ThrowIfErrors();
        return (new DispatchSolution(events, cost), faults.Warnings);
    }

    /// <summary>Whether a file that starts with this text holds a solution.</summary>
    public static bool IsSolution(string start) =>
        start.TrimStart().StartsWith('{') && start.Contains("\"objective_value\"", StringComparison.Ordinal);

    public static void Write(Stream stream, DispatchSolution solution)
    {
        using Utf8JsonWriter json = new(stream);
        json.WriteStartObject();
        json.WriteNumber("objective_value", solution.Cost!.Value);
        json.WriteStartArray("events");
        foreach (OperationStart start in solution.Events)
        {
            json.WriteStartObject();
            json.WriteNumber("time", start.Time);
            json.WriteNumber("train", start.Train);
            json.WriteNumber("operation", start.Operation);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static OperationStart ReadEvent(JsonPlace item, DispatchProblem problem)
    {
        item.WithKnownKeys("time", "train", "operation");
        (int train, int operation) = DisplibReference.Read(item, problem.Trains) ?? default;
        long time = item["time"].Required().WholeNumber(0, LatestEventTime) ?? 0;
        return new OperationStart(time, train, operation);
    }
}
