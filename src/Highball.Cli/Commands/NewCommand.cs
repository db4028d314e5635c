using System.CommandLine;
using Highball.Cli.Output;
using Highball.Editing;
using Highball.Formats;

namespace Highball.Cli.Commands;

/// <summary><c>highball new</c>: a scenario to start from.</summary>
internal sealed class NewCommand : Command
{
    public NewCommand(Terminal terminal, Option<bool> json)
        : base("new", "Write a small scenario that plans as it is, with each column explained.")
    {
        Argument<string> place = new("SCENARIO") { Description = "A new folder, FILE.xlsx or FILE.zip." };
        Option<bool> example = new("--example") { Description = "Write the larger example, which has every stage." };
        Add(place);
        Add(example);
        SetAction(arguments =>
        {
            string given = arguments.GetRequiredValue(place);
            string path = (arguments.GetValue(example) ? Example : ScenarioBook.Starter).Save(given, Guide.File);
            if (arguments.GetValue(json))
            {
                terminal.SayJson(writer => writer.WriteString("scenario", path));
            }
            else
            {
                terminal.Say($"The scenario is at {path}. The table named guide explains each column.");
                string quoted = given.Contains(' ') ? $"\"{given}\"" : given;
                terminal.Say($"To plan the scenario, run: highball plan {quoted} --out my-plan");
            }

            return ExitCode.Done;
        });
    }

    public static ScenarioBook Example => ScenarioBook.Embedded(Guide.Embedded(typeof(NewCommand).Assembly, "example"));
}
