namespace Highball.Importing;

/// <summary>Gives imported stations or trains ids that differ from each other and from those already taken.</summary>
internal sealed class UniqueIds(IEnumerable<string> alreadyTaken)
{
    private readonly HashSet<string> taken = [.. alreadyTaken];

    /// <summary>
    /// Takes the name if it is free, and otherwise the first free of "name (2)", "name (3)" and so on.
    /// </summary>
    public string Take(string name)
    {
        int number = 1;
        string id = name.Length > 0 ? name : "(1)";
        while (!taken.Add(id))
        {
            number++;
            id = $"{name} ({number})".Trim();
        }

        return id;
    }
}
