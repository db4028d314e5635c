using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Highball.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Model"] = [],
        ["Formats"] = ["Model"],
        ["Checking"] = ["Model"],
        ["Optimization"] = [],
        ["Paths"] = ["Model", "Optimization"],
        ["Wagons"] = ["Model", "Optimization", "Paths"],
        ["Locomotives"] = ["Model", "Optimization", "Paths"],
        ["Stations"] = ["Model", "Optimization"],
        ["Capacity"] = ["Model", "Optimization", "Paths"],
        ["Planning"] = ["Model", "Checking", "Optimization", "Paths", "Wagons", "Locomotives", "Stations", "Capacity"],
    };

    private static readonly Architecture Library = new ArchLoader().LoadAssembly(typeof(Scenario).Assembly).Build();

    [Fact]
    public void Each_folder_uses_only_those_below_it()
    {
        (string From, string To)[] uses =
        [
            .. from type in Library.Types
            from used in type.Dependencies.Select(dependency => dependency.Target)
            where Folder(type) is not null && Folder(used) is not null && Folder(type) != Folder(used)
            select (Folder(type)!, Folder(used)!),
        ];

        Assert.Contains(("Planning", "Paths"), uses);
        Assert.All(uses.Distinct(), use => Assert.Contains(use.To, MayUse[use.From]));
    }

    [Fact]
    public void The_library_never_touches_the_console() =>
        Assert.DoesNotContain(typeof(Scenario).Assembly.GetReferencedAssemblies(), assembly =>
            assembly.Name == "System.Console"
        );

    private static string? Folder(IType type) =>
        type is not GenericParameter && type.Namespace.FullName.Split('.') is ["Highball", string folder, ..]
            ? folder
            : null;
}
