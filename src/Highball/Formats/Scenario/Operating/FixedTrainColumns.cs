using Highball.Model;

namespace Highball.Formats;

/// <summary>
/// Reads a fixed train's type, max_wagons and continues_as. One of the train's rows may give each, or all.
/// </summary>
internal static class FixedTrainColumns
{
    private static readonly string[] Columns = ["type", "max_wagons", "continues_as"];

    public static List<Train> AddTo(List<Train> trains, Table? timetable, TrainTypes types)
    {
        // Grouping a national timetable's rows takes time, which a table without these columns need not spend.
        if (timetable is null || Columns.All(column => timetable.ColumnNamed(column) is null))
        {
            return trains;
        }

        ILookup<string, Row> rowsByTrain = timetable.Rows.ToLookup(row => row["train"].Text);
        Continuations continuations = new(trains);
        return trains.ConvertAll(train =>
        {
            IEnumerable<Row> rows = rowsByTrain[train.Id];
            return new Train(train.Id, train.Kind, train.Visits)
            {
                Traction = train.Traction,
                LengthM = train.LengthM,
                Type = RowGroups.AgreedValue(rows, "type", types.ReadTypeOfTrain),
                MaxWagons = RowGroups.AgreedValue(rows, "max_wagons", cell =>
                    cell.WholeNumber(0, RequestsTable.MostWagonLimit)
                ),
                ContinuesAs = continuations.Read(train, rows),
            };
        });
    }

    /// <summary>Reads which fixed train each fixed train's vehicles become.</summary>
    private sealed class Continuations(List<Train> trains)
    {
        private const string Column = "continues_as";
        private const string Code = "bad-continuation";

        private readonly Dictionary<string, Train> trainsById = trains.ToDictionary(train => train.Id);
        private readonly Dictionary<Train, Train> formedFrom = [];

        /// <summary>The next train's id; null if the rows name none, or after logging a fault.</summary>
        public string? Read(Train train, IEnumerable<Row> rows)
        {
            if (RowGroups.AgreedValue(rows, Column, cell => cell.OptionalText) is null)
            {
                return null;
            }

            Cell cell = rows.Select(row => row[Column]).First(cell => !cell.IsBlank);
            Train? next = cell.LookUp(trainsById, "unknown-train", "fixed train", "timetable");

            // A train with no visits has had its faults reported.
            if (next is null || train.Visits.Count == 0 || next.Visits.Count == 0)
            {
                return null;
            }

            return CanBecome(train, next, cell) ? next.Id : null;
        }

        private bool CanBecome(Train train, Train next, Cell cell)
        {
            Visit end = train.Visits[^1];
            Visit start = next.Visits[0];
            bool takesNoTime = next.Visits[^1].Arrival == train.Visits[0].Departure;
            if (next == train)
            {
                cell.Error(Code, "A train can't continue as itself.", "Name the train that its vehicles form next.");
            }
            else if (start.Station != end.Station)
            {
                string message = $"{train} ends at {end.Station}, but {next} starts from {start.Station}.";
                cell.Error(Code, message, $"Name a train that starts from {end.Station}, or add the empty run.");
            }
            else if (start.Departure.Seconds < end.Arrival.Seconds || takesNoTime)
            {
                string message =
                    $"{next} leaves {start.Station} at {start.Departure}, but {train} arrives only at {end.Arrival}.";
                cell.Error(Code, message, "Name a later train. Hours run past 24 on later days.");
            }
            else if (!formedFrom.TryAdd(next, train))
            {
                string message = $"{formedFrom[next]} already continues as {next}.";
                cell.Error(Code, message, "Trains don't join: leave continues_as blank for one of the two.");
            }
            else
            {
                return true;
            }

            return false;
        }
    }
}
