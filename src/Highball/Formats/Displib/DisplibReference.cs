using Highball.Model;

namespace Highball.Formats;

/// <summary>The operation that a cost or an event names: a train's position, and a position in that train.</summary>
internal readonly record struct DisplibReference(int Train, int Operation)
{
    /// <summary>Null after logging a fault.</summary>
    public static DisplibReference? Read(JsonPlace item, Operation[][] trains)
    {
        if (item["train"].Required().WholeNumber(0, trains.Length - 1) is not long train)
        {
            return null;
        }

        long? operation = item["operation"].Required().WholeNumber(0, trains[train].Length - 1);
        return operation is null ? null : new DisplibReference((int)train, (int)operation);
    }
}
