using Highball.Model;

namespace Highball.Formats;

/// <summary>The features that a network's sections have, against which the needs of trains are read.</summary>
internal sealed class SectionFeatures(Network network)
{
    private readonly HashSet<string> offered = [.. network.Sections.SelectMany(section => section.Features)];

    /// <summary>Reads a list of needs. A need that no section meets is probably a typo, and gets a warning.</summary>
    public IReadOnlyList<string> ReadNeeds(Cell cell)
    {
        foreach (Cell item in cell.Items().Where(item => !offered.Contains(item.Text)))
        {
            string remedy = Spelling.Nearest(item.Text, offered) is string meant
                ? $"Did you mean {meant}?"
                : "Add it to the features of the sections that have it. Write | between needs.";
            item.Warn("unknown-feature", "No section has this feature, so a train that needs it can't run.", remedy);
        }

        return cell.DistinctItems();
    }
}
