using System.Buffers;
using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Highball.Model;

namespace Highball.Cli.Output;

/// <summary>A command's surroundings: results go to the output, and everything else to the error stream.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, Stopwatch clock, CancellationToken interruption)
{
    private volatile bool keepsResultOnInterrupt;

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>The time since the command began.</summary>
    public TimeSpan Elapsed => clock.Elapsed;

    public CancellationToken Interruption => interruption;

    /// <summary>Whether a person is watching the error stream, so that a line on it can be rewritten.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Set by a command that answers Ctrl-C by finishing with what it has.</summary>
    public bool KeepsResultOnInterrupt
    {
        get => keepsResultOnInterrupt;
        set => keepsResultOnInterrupt = value;
    }

    public void Say(string line) => output.WriteLine(Printable(line));

    public void Say(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Say(line);
        }
    }

    public void Warn(string line) => error.WriteLine("warning: " + Printable(line));

    public void Fail(string line) => error.WriteLine("error: " + Printable(line));

    public void Warn(IEnumerable<InputFault> warnings)
    {
        foreach (InputFault warning in warnings)
        {
            Warn(warning.ToString());
        }
    }

    /// <summary>Prints one JSON object.</summary>
    public void SayJson(Action<Utf8JsonWriter> writeProperties)
    {
        ArrayBufferWriter<byte> buffer = new();
        using (Utf8JsonWriter json = new(buffer, new JsonWriterOptions { Indented = true }))
        {
            json.WriteStartObject();
            writeProperties(json);
            json.WriteEndObject();
        }

        output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    /// <summary>Users' text must not steer the terminal.</summary>
    private static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
