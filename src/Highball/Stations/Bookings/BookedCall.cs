using Highball.Model;

namespace Highball.Stations;

/// <summary>A call that is made on time, with the option by which it makes each movement.</summary>
internal sealed record BookedCall(Call Call, CandidateRoutes Candidates, RouteOption[] Options)
{
    /// <summary>Lower is better: no needless reversal, then the tracks that were asked for, then good routes.</summary>
    public (long DetourSeconds, int TrackChanges, int Rank) Cost =>
        (Options.Sum(option => option.DetourSeconds), TrackChanges, Options.Sum(option => option.Rank));

    public int TrackChanges => Options.Count(option => option.ChangesTrack);

    /// <summary>What one movement of a call holds if it takes an option, with the stand after it.</summary>
    public static IEnumerable<ResourceSpan> SpansOf(Call call, int index, RouteOption option, LayoutResources resources)
    {
        long standsUntil = index + 1 < call.Movements.Length ? call.Movements[index + 1].Time.Seconds : call.Until;
        return CallGraph.SpansOf(call, ScheduledMovement.OnTime(call.Movements[index], option), standsUntil, resources);
    }

    /// <summary>All that the call holds. Its spans on one resource are joined where they overlap.</summary>
    public List<ResourceSpan> Spans(LayoutResources resources)
    {
        List<ResourceSpan> spans = [];
        IEnumerable<ResourceSpan> ofMovements = Options.SelectMany(
            (option, index) => SpansOf(Call, index, option, resources)
        );
        foreach (ResourceSpan span in ofMovements.OrderBy(span => span.Resource).ThenBy(span => span.From))
        {
            if (spans is [.., ResourceSpan last] && last.Resource == span.Resource && span.From < last.To)
            {
                spans[^1] = last with { To = Math.Max(last.To, span.To) };
            }
            else
            {
                spans.Add(span);
            }
        }

        return spans;
    }
}
