namespace Highball.Formats;

/// <summary>What a workbook stores in a cell. Every cell of a CSV file is text.</summary>
internal enum CellKind : byte
{
    Text,

    /// <summary>A number, whose text has a decimal point and no thousands separator.</summary>
    Number,

    /// <summary>A date with a time, in a format that shows only the time.</summary>
    HiddenDate,

    /// <summary>A formula that failed, or was never calculated.</summary>
    Broken,
}
