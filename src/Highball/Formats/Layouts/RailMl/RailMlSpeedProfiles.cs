using System.Text.RegularExpressions;
using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>What the limits of a speed profile do, in the order in which they are to be added to a piece.</summary>
internal enum ProfileRole
{
    /// <summary>They hold for every train.</summary>
    Basic,

    /// <summary>They take the place of the basic limits.</summary>
    Replacing,

    /// <summary>They hold where they are lower.</summary>
    Lowering,

    Ignored,
}

/// <summary>
/// Decides which of a railML file's speed profiles hold. Those that set conditions, such as tilting or a kind of brake,
/// hold only if the user chooses them. Limits that name no profile have the id <see cref="NoProfile"/>.
/// </summary>
internal sealed partial class RailMlSpeedProfiles
{
    public const string NoProfile = "";

    /// <summary>The id of a train category, which older files name in place of a profile, starts with this.</summary>
    public const string CategoryPrefix = "category ";

    private static readonly string[] ConditionElements = ["tilting", "braking", "load", "path"];

    private static readonly string[] ConditionAttributes =
    [
        "maxAxleLoad",
        "maxMeterLoad",
        "maxCantDeficiency",
        "etcsTrainCategory",
        "trainProtectionSystem",
        "operatingPeriodRef",
        "verbalConstraint",
    ];

    private readonly Dictionary<string, ProfileRole> rolesById = [];

    /// <param name="root">The file.</param>
    /// <param name="usedIds">The profiles that the file's limits name.</param>
    /// <param name="draft">Where the user's choice is found, and the warnings are added.</param>
    /// <exception cref="InputException">The file lacks the profile that the user chose.</exception>
    public RailMlSpeedProfiles(XElement root, IEnumerable<string> usedIds, LayoutDraft draft)
    {
        ILookup<string?, XElement> elements = root.All("speedProfile").ToLookup(profile => profile.Text("id"));
        Profile[] profiles = [.. usedIds.Distinct().Select(id => new Profile(id, elements[id].FirstOrDefault()))];
        Profile[] basic = FindBasic(profiles);
        string[] names = [.. profiles.Where(profile => profile.Id != NoProfile).Select(profile => profile.Name)];
        string? choice = draft.Options.SpeedProfile;
        Profile? chosen = Array.Find(profiles, profile => profile.Name == choice || profile.Id == choice);
        if (choice is not null && chosen is null)
        {
            throw draft.UnknownSpeedProfile(names);
        }

        foreach (Profile profile in profiles)
        {
            rolesById[profile.Id] = RoleOf(profile, basic.Contains(profile), profile == chosen);
        }

        string[] basicNames = [.. basic.Where(profile => profile.Id != NoProfile).Select(profile => profile.Name)];
        if (chosen is null && (basicNames.Length > 1 || Array.Exists(basic, profile => profile.IsSpecial)))
        {
            draft.Guess(
                "guessed-profile",
                $"No one speed profile is known to be the basic one. The lowest limits of {Words.List(basicNames)} "
                    + "are taken to hold for all trains."
            );
        }

        IEnumerable<Profile> ignored = profiles.Where(profile => rolesById[profile.Id] == ProfileRole.Ignored);
        draft.WarnOfIgnoredProfiles([.. ignored.Select(profile => profile.Name)]);
    }

    public ProfileRole this[string id] => rolesById[id];

    /// <summary>The profiles that say they are basic, or else those that come nearest to it.</summary>
    private static Profile[] FindBasic(Profile[] profiles)
    {
        Predicate<Profile>[] tests =
        [
            profile => profile.Element.Flag("isBasicSpeedProfile") == true,
            profile => !profile.IsSpecial && !profile.IsDecreasing && BasicName().IsMatch(profile.Name),
            profile => !profile.IsSpecial && !profile.IsDecreasing,
            profile => !profile.IsDecreasing && profile.Element.First("tilting") is null,
            _ => true,
        ];
        Predicate<Profile> test = Array.Find(tests, test => Array.Exists(profiles, test)) ?? tests[^1];
        return Array.FindAll(profiles, profile => profile.Id == NoProfile || test(profile));
    }

    private static ProfileRole RoleOf(Profile profile, bool isBasic, bool isChosen)
    {
        if (isChosen)
        {
            return profile.IsDecreasing ? ProfileRole.Lowering : ProfileRole.Replacing;
        }

        if (isBasic)
        {
            return ProfileRole.Basic;
        }

        return profile.IsDecreasing && !profile.IsSpecial ? ProfileRole.Lowering : ProfileRole.Ignored;
    }

    [GeneratedRegex(@"\b(bas[ei]|normal|standard|default|grund|regel)", RegexOptions.IgnoreCase)]
    private static partial Regex BasicName();

    /// <summary>A profile that limits name, with its element if the file describes it.</summary>
    private sealed record Profile(string Id, XElement? Element)
    {
        public string Name => Element.Text("name") ?? Element.First("name").Text("name") ?? Id;

        public bool IsDecreasing => Element.Text("influence") == "decreasing";

        /// <summary>Whether the profile holds only for some trains, or at some times.</summary>
        public bool IsSpecial =>
            Element.Flag("isBasicSpeedProfile") is bool isBasic ? !isBasic : HasConditions || IsCategory;

        private bool IsCategory => Id.StartsWith(CategoryPrefix, StringComparison.Ordinal);

        private bool HasConditions =>
            Array.Exists(ConditionElements, name => Element.First(name) is not null)
            || Array.Exists(ConditionAttributes, name => Element.Text(name) is not null)
            || Element.All("trainType").Any(type => type.Text("type") is not (null or "all" or "mixed"));
    }
}
