using System.CommandLine;
using Highball.Cli.Output;
using Highball.Formats;

namespace Highball.Cli.Commands;

/// <summary><c>highball station</c>: the commands that work on one layout, and the export of its tables.</summary>
internal sealed class StationCommand : Command
{
    public StationCommand(Terminal terminal, Option<bool> json)
        : base("station", "Work on a station's track layout.")
    {
        Add(new RoutesCommand(terminal, json));
        Add(new DistrictsCommand(terminal, json));
        Add(new AssignCommand(terminal, json));
        Add(ExportCommand(terminal, json));
    }

    private static Command ExportCommand(Terminal terminal, Option<bool> json)
    {
        Option<string> output = new("--out")
        {
            HelpName = "DIR",
            Required = true,
            Description = "A new folder for the tables.",
        };
        Command export = new("export", "Write a layout as tables, in which guesses can be corrected and details added.")
        {
            output,
        };
        LayoutArgument layoutArgument = new(export);
        export.SetAction(arguments =>
        {
            Model.Layout layout = layoutArgument.Read(arguments, terminal);
            string folder = NewFolder.Write(arguments.GetRequiredValue(output), LayoutExport.Of(layout));
            if (arguments.GetValue(json))
            {
                terminal.SayJson(writer =>
                {
                    writer.WriteString("folder", folder);
                    LayoutArgument.Write(writer, layout);
                });
            }
            else
            {
                terminal.Say($"{LayoutArgument.Describe(layout)} The tables are in {folder}");
            }
        });
        return export;
    }
}
