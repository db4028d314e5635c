using Highball.Model;

namespace Highball.Formats;

/// <summary>Reads a request's type, tonnes, needs and preferred time, and fills its blanks from its type.</summary>
internal static class RequestColumns
{
    public static List<Request> AddTo(
        List<Request> requests,
        Table? table,
        Settings settings,
        TrainTypes types,
        SectionFeatures features
    )
    {
        ILookup<string, Row> rowsById = (table?.Rows ?? []).ToLookup(row => row["id"].Text);
        return requests.ConvertAll(request =>
        {
            Row row = rowsById[request.Id].First();
            Request stated = request with
            {
                Type = types.ReadTypeOfTrain(row["type"]),
                Tonnes = row["tonnes"].Tonnes(),
                Needs = features.ReadNeeds(row["needs"]),
                Preferred = ReadPreferred(row["preferred"], request, settings),
            };
            return types.DefaultsOf(stated.Type) is TrainTypeDefaults defaults ? Fill(stated, defaults) : stated;
        });
    }

    private static Time? ReadPreferred(Cell cell, Request request, Settings settings)
    {
        Time? preferred = cell.TimeWithin(request, settings);
        if (preferred?.Seconds < request.Ready.Seconds || preferred?.Seconds > request.Due.Seconds)
        {
            string message = $"The train can't leave then, as it runs between {request.Ready} and {request.Due}.";
            cell.Warn("outside-window", message, "Correct the time. Hours run past 24 on later days.");
        }

        return preferred;
    }

    private static Request Fill(Request request, TrainTypeDefaults defaults)
    {
        bool takesClasses = request.Traction.Classes.Count == 0 && defaults.Classes.Count > 0;
        return request with
        {
            SpeedKmh = request.SpeedKmh ?? defaults.SpeedKmh,
            LengthM = request.LengthM ?? defaults.LengthM,
            Tonnes = request.Tonnes ?? defaults.Tonnes,
            Needs = request.Needs.Count > 0 ? request.Needs : defaults.Needs,
            Traction = takesClasses ? request.Traction with { Classes = defaults.Classes } : request.Traction,
        };
    }
}
