namespace Highball.Model;

/// <summary>A named set of defaults for the <see cref="Settings"/>.</summary>
internal enum RuleSet
{
    /// <summary>The rules of the published methods: no buffers or supplements, and stands of any length.</summary>
    Basic,

    /// <summary>The rules by which a railway is really run.</summary>
    Operating,
}
