using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text;
using Highball.Formats;

namespace Highball.Cli.Commands;

/// <summary>The option that names the code page of a scenario's CSV files.</summary>
internal sealed class EncodingOption : Option<Encoding?>
{
    public EncodingOption()
        : base("--encoding")
    {
        HelpName = "NAME";
        Description =
            "The code page of the scenario's CSV files that are not Unicode, such as windows-1250. "
            + "The default is to detect it.";
        CustomParser = Parse;
    }

    private Encoding? Parse(ArgumentResult result)
    {
        string name = result.Tokens[0].Value;
        Encoding? encoding = CodePages.Find(name);
        if (encoding is null)
        {
            result.AddError($"{Name} takes a code page such as windows-1250, iso-8859-2 or cp866, not \"{name}\".");
        }

        return encoding;
    }
}
