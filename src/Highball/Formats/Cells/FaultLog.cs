using Highball.Model;

namespace Highball.Formats;

/// <summary>Collects faults so that a user sees them together, keeping a few of each code in each file.</summary>
internal sealed class FaultLog
{
    public const int MostPerCode = 10;

    private CappedList errors = new();
    private readonly CappedList warnings = new();

    public int ErrorCount => errors.Total;

    public IReadOnlyList<InputFault> Warnings => warnings.ToList();

    public void Error(InputFault fault) => errors.Add(fault);

    public void Warn(InputFault fault) => warnings.Add(fault);

    /// <summary>Whether a fault with this code would still be shown, so that it is worth a costly hint.</summary>
    public bool HasRoomFor(string code, string file) => errors.Count(code, file) < MostPerCode;

    /// <summary>
    /// Runs a reading whose errors stop only some commands. They are returned, and logged as warnings.
    /// </summary>
    public IReadOnlyList<InputFault> AsWarnings(Action read)
    {
        (CappedList before, errors) = (errors, new());
        read();
        (List<InputFault> found, errors) = (errors.ToList(), before);
        found.ForEach(Warn);
        return found;
    }

    public void ThrowIfErrors()
    {
        if (errors.Total > 0)
        {
            throw ToException();
        }
    }

    public InputException ToException() => new(errors.ToList()) { Warnings = Warnings };

    private sealed class CappedList
    {
        private readonly List<InputFault> kept = [];
        private readonly Dictionary<(string Code, string File), int> counts = [];

        public int Total { get; private set; }

        public int Count(string code, string file) => counts.GetValueOrDefault((code, file));

        public void Add(InputFault fault)
        {
            Total++;
            if ((counts[(fault.Code, fault.File)] = Count(fault.Code, fault.File) + 1) <= MostPerCode)
            {
                kept.Add(fault);
            }
        }

        public List<InputFault> ToList() =>
            Total == 0
                ? []
                :
                [
                    .. kept,
                    .. counts
                        .Where(count => count.Value > MostPerCode)
                        .Select(count => new InputFault(
                            count.Key.Code,
                            count.Key.File,
                            $"And {count.Value - MostPerCode} more of this kind.",
                            "Mend those above first."
                        )),
                ];
    }
}
