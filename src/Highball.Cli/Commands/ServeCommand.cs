using System.CommandLine;
using Highball.Cli.Output;
using Highball.Cli.Workbench;
using Highball.Editing;
using Highball.Formats;

namespace Highball.Cli.Commands;

/// <summary><c>highball serve</c>: the workbench, until Ctrl-C.</summary>
internal sealed class ServeCommand : Command
{
    public ServeCommand(Terminal terminal, Option<bool> json)
        : base("serve", "Open a workbench in the browser, to edit a scenario, plan it and compare plans.")
    {
        Argument<string?> scenarioPath = new("SCENARIO")
        {
            Description = $"{ScenarioArgument.Description} The scenario is read once, and never written.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<decimal?> port = NumberOption.Whole(
            "--port",
            "N",
            $"The port on 127.0.0.1, or 0 for any free port. "
                + $"The default is {Server.UsualPort}, or a free port if that one is taken.",
            least: 0,
            most: 65_535
        );
        EncodingOption encoding = new();
        Add(scenarioPath);
        Add(port);
        Add(encoding);
        SetAction(arguments =>
        {
            EditedScenario edited = new();
            if (arguments.GetValue(scenarioPath) is string path)
            {
                FaultLog faults = new();
                edited.Open(
                    ScenarioArgument.Title(path),
                    ScenarioBook.Read(
                        TableSource.Open(path, TableSchema.Stations, faults, arguments.GetValue(encoding)),
                        faults
                    ),
                    faults.Warnings
                );
            }

            using Server server = new(edited, (int?)arguments.GetValue(port));
            terminal.KeepsResultOnInterrupt = true;
            if (arguments.GetValue(json))
            {
                terminal.SayJson(writer => writer.WriteString("url", server.Url));
            }
            else
            {
                terminal.Say($"The workbench is at {server.Url}");
                terminal.Say("Ctrl-C closes the workbench and drops any edits, so download the scenario first.");
            }

            terminal.Interruption.WaitHandle.WaitOne();
            return ExitCode.Done;
        });
    }
}
