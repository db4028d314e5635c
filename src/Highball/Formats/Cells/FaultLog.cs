using Highball.Model;

namespace Highball.Formats;

/// <summary>Collects faults so that a user sees them together, keeping a few of each code in each file.</summary>
internal sealed class FaultLog
{
    /// <summary>How many faults of one code are kept for each file. The rest are only counted.</summary>
    public const int MostPerCode = 10;

    private readonly CappedFaults warnings = new();
    private CappedFaults errors = new();

    public int ErrorCount => errors.Total;

    public IReadOnlyList<InputFault> Warnings => warnings.ToList();

    public void Error(InputFault fault) => errors.Add(fault);

    public void Warn(InputFault fault) => warnings.Add(fault);

    /// <summary>Logs the faults that stopped the reading of one file, so that other files can still be read.</summary>
    public void AddErrorsOf(InputException exception)
    {
        foreach (InputFault fault in exception.Faults)
        {
            Error(fault);
        }
    }

    /// <summary>Whether an error with this code would still be shown, and so is worth a costly hint.</summary>
    public bool HasRoomFor(string code, string file) => errors.Count(code, file) < MostPerCode;

    /// <summary>
    /// Reads something that only some commands need. Its errors are logged as warnings, and are returned for the
    /// commands that they must stop.
    /// </summary>
    public IReadOnlyList<InputFault> AsWarnings(Action read)
    {
        CappedFaults earlierErrors = errors;
        errors = new CappedFaults();
        read();
        List<InputFault> newErrors = errors.ToList();
        errors = earlierErrors;
        foreach (InputFault fault in newErrors)
        {
            Warn(fault);
        }

        return newErrors;
    }

    public void ThrowIfErrors()
    {
        if (errors.Total > 0)
        {
            throw ToException();
        }
    }

    public InputException ToException() => new(errors.ToList()) { Warnings = Warnings };

    private sealed class CappedFaults
    {
        private readonly List<InputFault> kept = [];
        private readonly Dictionary<(string Code, string File), int> counts = [];

        public int Total { get; private set; }

        public int Count(string code, string file) => counts.GetValueOrDefault((code, file));

        public void Add(InputFault fault)
        {
            Total++;
            int count = Count(fault.Code, fault.File) + 1;
            counts[(fault.Code, fault.File)] = count;
            if (count <= MostPerCode)
            {
                kept.Add(fault);
            }
        }

        /// <summary>
        /// The faults that were kept, and then one for each code and file that counts those left out.
        /// </summary>
        public List<InputFault> ToList()
        {
            List<InputFault> faults = [.. kept];
            foreach (((string code, string file), int count) in counts)
            {
                if (count > MostPerCode)
                {
                    string message = $"And {count - MostPerCode} more of this kind.";
                    faults.Add(new InputFault(code, file, message, "Mend the faults above first."));
                }
            }

            return faults;
        }
    }
}
