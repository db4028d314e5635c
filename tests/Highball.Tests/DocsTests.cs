using System.Text.RegularExpressions;
using Highball.Cli;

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

    [Fact]
    public void The_readme_lists_every_page()
    {
        string readme = File.ReadAllText(Path.Combine(Surroundings.Repository, "README.md"));
        string[] pagesOfDocs =
        [
            .. Pages
                .Select(page => Path.GetRelativePath(Surroundings.Repository, page).Replace('\\', '/'))
                .Where(page => page.StartsWith("docs/", StringComparison.Ordinal)),
        ];

        Assert.NotEmpty(pagesOfDocs);
        Assert.DoesNotContain(pagesOfDocs, page => !readme.Contains($"]({page}) |", StringComparison.Ordinal));
    }

    [Fact]
    public void The_architecture_names_only_types_that_exist()
    {
        Type[] fromEachAssembly = [typeof(Scenario), typeof(HighballCommand), typeof(DocsTests)];
        IEnumerable<Type> types = fromEachAssembly.SelectMany(type => type.Assembly.GetTypes());
        string page = File.ReadAllText(Path.Combine(Surroundings.Repository, "docs", "internals", "architecture.md"));
        string[] named = [.. TypeName().Matches(page).Select(match => match.Groups[1].Value)];

        Assert.Contains(nameof(Scenario), named);
        Assert.Empty(named.Except(types.Select(type => type.Name)));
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

    [GeneratedRegex("`(I?[A-Z][a-z][A-Za-z]*)`")]
    private static partial Regex TypeName();
}
