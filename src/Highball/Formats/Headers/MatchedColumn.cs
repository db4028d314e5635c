namespace Highball.Formats;

/// <summary>One of a table's columns, or one of the settings, as it was found in a sheet.</summary>
/// <param name="Name">Highball's name for the column.</param>
/// <param name="Position">The column's position in a row.</param>
/// <param name="Heading">The sheet's name for the column.</param>
/// <param name="FoundBy">What showed that the heading means this column.</param>
internal sealed record MatchedColumn(string Name, int Position, string Heading, ColumnEvidence FoundBy)
{
    /// <summary>The unit that the heading or the mapping states; null if the cells are in Highball's unit.</summary>
    public MeasureUnit? Unit { get; init; }

    /// <summary>The numbers that need no second look; null if every number in range is plausible.</summary>
    public UsualRange? Usual { get; init; }

    /// <summary>What a fault calls the column.</summary>
    public string Label => FoundBy == ColumnEvidence.OwnName ? Name : Heading;

    /// <summary>Such as <c>"Line speed" as speed_kmh, taken to be in km/h</c>.</summary>
    public string Reading
    {
        get
        {
            MeasureUnit? ownUnit = MeasureUnit.OfColumn(Name);
            string reading = $"\"{Heading}\" as {Name}";
            if (ownUnit is null || Unit == ownUnit)
            {
                return reading;
            }

            return Unit is null ? $"{reading} (taken to be in {ownUnit.Name})" : $"{reading} (from {Unit.Name})";
        }
    }

    /// <summary>What follows a range in Highball's unit, such as " km", where the sheet has another unit.</summary>
    public string UnitOfRange => Unit is null ? "" : $" {MeasureUnit.OfColumn(Name)!.Name}";

    /// <summary>Converts a number as the sheet has it to the unit in Highball's name for the column.</summary>
    public decimal FromSheet(decimal value) => Unit?.Convert(value, MeasureUnit.OfColumn(Name)!) ?? value;

    /// <summary>The reverse of <see cref="FromSheet"/>, with enough digits to read back as the same number.</summary>
    public decimal ToSheet(decimal value)
    {
        const int Decimals = 10;
        return Unit is null ? value : Math.Round(value * MeasureUnit.OfColumn(Name)!.Size / Unit.Size, Decimals);
    }
}

internal enum ColumnEvidence
{
    OwnName,
    Mapping,
    Synonym,
}
