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
            Description = $"{ScenarioArgument.Description} It is read once, and never written.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<decimal?> port = SearchOptions.Number(
            "--port",
            "N",
            $"The port on 127.0.0.1; 0 for any. The default is {Server.UsualPort}, or any if that is taken.",
            0,
            65_535
        );
        Add(scenarioPath);
        Add(port);
        SetAction(arguments =>
        {
            EditedScenario desk = new();
            if (arguments.GetValue(scenarioPath) is string path)
            {
                FaultLog faults = new();
                desk.Open(
                    ScenarioArgument.Title(path),
                    ScenarioBook.Read(TableSource.Open(path, TableSchema.Stations, faults), faults),
                    faults.Warnings
                );
            }

            using Server server = new(desk, (int?)arguments.GetValue(port));
            terminal.KeepsResultOnInterrupt = true;
            if (arguments.GetValue(json))
            {
                terminal.SayJson(writer => writer.WriteString("url", server.Url));
            }
            else
            {
                terminal.Say($"The workbench is at {server.Url}");
                terminal.Say("Ctrl-C ends it. Edits are kept only until then, so download the scenario to save them.");
            }

            terminal.Interruption.WaitHandle.WaitOne();
            return ExitCode.Done;
        });
    }
}
