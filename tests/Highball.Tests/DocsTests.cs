using System.Text.RegularExpressions;

namespace Highball.Tests;

public partial class DocsTests
{
    private static readonly string[] Pages =
    [
        Path.Combine(Surroundings.Repository, "README.md"),
        .. Directory.GetFiles(Path.Combine(Surroundings.Repository, "docs"), "*.md", SearchOption.AllDirectories),
        .. Directory
            .GetDirectories(Path.Combine(Surroundings.Repository, "examples"))
            .SelectMany(example => Directory.GetFiles(example, "*.md")),
    ];

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading_that_exist()
    {
        (string Page, string Target)[] links =
        [
            .. from page in Pages
            from Match link in RelativeLink().Matches(File.ReadAllText(page))
            select (page, link.Groups[1].Value),
        ];
        IEnumerable<string> broken = links
            .Where(link => !Exists(link.Page, link.Target))
            .Select(link => $"{Path.GetRelativePath(Surroundings.Repository, link.Page)} links to {link.Target}");

        Assert.NotEmpty(links);
        Assert.Equal("", string.Join('\n', broken));
    }

    private static bool Exists(string page, string target)
    {
        string[] parts = target.Split('#');
        string file = parts[0] == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return Path.Exists(file) && (parts.Length == 1 || Anchors(file).Contains(parts[1]));
    }

    private static IEnumerable<string> Anchors(string page) =>
        File.ReadLines(page)
            .Where(line => line.StartsWith('#'))
            .Select(heading =>
                Punctuation().Replace(heading.TrimStart('#').Trim().ToLowerInvariant(), "").Replace(' ', '-')
            );

    [GeneratedRegex(@"\]\((?!\w+:)([^)]+)\)")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
