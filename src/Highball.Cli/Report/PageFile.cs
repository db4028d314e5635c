using Highball.Cli.Output;
using Highball.Formats;

namespace Highball.Cli.Report;

/// <summary>A page that a command writes on its own. It replaces only an earlier page of Highball's.</summary>
/// <param name="path">Where the page goes. The path is checked at once, so that no work is done in vain.</param>
internal sealed class PageFile(string path)
{
    private readonly SingleFile file = new(path, earlier =>
        SingleFile
            .ReadStart(earlier)
            .Contains("<meta name=\"generator\" content=\"Highball\">", StringComparison.Ordinal)
    );

    public string FullPath => file.FullPath;

    public static PageFile? At(string? path) => path is null ? null : new PageFile(path);

    public void Write(OutputFile page, Terminal terminal) => terminal.Warn(file.Replace(page.WriteTo));
}
