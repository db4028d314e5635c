using System.Xml.Linq;
using Highball.Model;

namespace Highball.Formats;

/// <summary>Gives the pieces of a railML 2 file the limits of those of its speed profiles that hold.</summary>
internal sealed class RailMl2Speeds(XElement root, List<RailMl2Track> tracks, RailMlStates states, LayoutDraft draft)
{
    /// <summary>Before version 2.3, a speed of this or more marks the end of a limit.</summary>
    private const double EndOfLimitKmh = 999;

    /// <summary>The draft must have all its switches and joints by now.</summary>
    public void AddToDraft()
    {
        TrackSpeedChange[] changes =
        [
            .. from track in tracks
            from element in track.Element.All("speedChange")
            where !states.IsClosed(element)
            select new TrackSpeedChange(track, element),
        ];
        RailMlSpeedProfiles profiles = new(root, changes.Select(change => change.ProfileId), draft);
        ILookup<bool, TrackSpeedChange> byTemporary = changes.ToLookup(change =>
            profiles[change.ProfileId] == ProfileRole.Lowering && !states.IsAlwaysInUse(change.Element)
        );
        RailMlWarnings.OfTemporaryLimits(byTemporary[true].Select(change => change.Element), draft);

        // The changes that name no profile belong to the basic profile, and end its limits.
        string basicId = changes
            .Select(change => change.ProfileId)
            .Where(id => id != RailMlSpeedProfiles.NoProfile && profiles[id] == ProfileRole.Basic)
            .FirstOrDefault(RailMlSpeedProfiles.NoProfile);
        ILookup<ProfileRole, IGrouping<string, TrackSpeedChange>> byRole = byTemporary[false]
            .GroupBy(change => change.ProfileId == RailMlSpeedProfiles.NoProfile ? basicId : change.ProfileId)
            .ToLookup(profile => profiles[profile.Key]);
        AddLimits(byRole, ProfileRole.Basic);
        FillGapsFromAttributeGroups();
        AddLimits(byRole, ProfileRole.Replacing);
        AddLimits(byRole, ProfileRole.Lowering);
    }

    private void AddLimits(ILookup<ProfileRole, IGrouping<string, TrackSpeedChange>> byRole, ProfileRole role)
    {
        foreach (IEnumerable<TrackSpeedChange> profile in byRole[role])
        {
            RailMl2SpeedChanges speedChanges = new(draft, role);
            foreach (TrackSpeedChange change in profile)
            {
                double position = RailMl2Track.PositionOf(change.Element);
                Direction directions = RailMl2Track.DirectionOf(change.Element.Text("dir"));
                foreach (Direction direction in TrackPiece.SingleDirections(directions))
                {
                    (int piece, double metres) = change.Track.Locate(position, direction);
                    speedChanges.Add(piece, metres, direction, change.Kmh);
                }
            }

            speedChanges.AddLimitsToPieces();
        }
    }

    /// <summary>A track may refer to groups of attributes, whose speed holds where no speed change sets one.</summary>
    private void FillGapsFromAttributeGroups()
    {
        ILookup<string?, XElement> groupsById = root.All("infraAttributes").ToLookup(group => group.Text("id"));
        foreach (RailMl2Track track in tracks)
        {
            IEnumerable<XElement> groups = track
                .Element.All("infraAttrGroupRef")
                .SelectMany(reference => groupsById[reference.Text("ref")]);
            if (groups.SelectMany(group => group.All("speed")).LowestKmh("vMax") is not double kmh)
            {
                continue;
            }

            foreach (TrackPiece piece in track.Pieces.Select(index => draft.Pieces[index]))
            {
                SpeedLimit[] fromChanges = [.. piece.Limits];
                piece.Limits.Clear();
                piece.Limits.Add(new SpeedLimit(0, piece.Metres, kmh));
                piece.ReplaceLimits(fromChanges);
            }
        }
    }

    /// <summary>A speed change, and the track that it is on.</summary>
    private sealed record TrackSpeedChange(RailMl2Track Track, XElement Element)
    {
        public string ProfileId
        {
            get
            {
                string? category = Element.Text("trainCategory") ?? Element.Text("etcsTrainCategory");
                return Element.Text("profileRef")
                    ?? (
                        category is null ? RailMlSpeedProfiles.NoProfile : RailMlSpeedProfiles.CategoryPrefix + category
                    );
            }
        }

        /// <summary>The new limit; null if a limit ends here.</summary>
        public double? Kmh
        {
            get
            {
                double? kmh = Element.Text("vMax") == "end" ? null : Element.Number("vMax");
                return kmh < EndOfLimitKmh ? kmh : null;
            }
        }
    }
}
