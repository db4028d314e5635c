namespace Highball.Model;

/// <summary>
/// A graph as a file gives it. Vertex i here has the number i + 1 in the file. Edges may repeat, and may be loops.
/// </summary>
internal sealed record GraphInput(
    string File,
    string Format,
    decimal[] Weights,
    List<(int A, int B)> Edges,
    IReadOnlyList<InputFault> Warnings
);
