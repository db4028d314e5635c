using System.Numerics;
using System.Runtime.CompilerServices;

namespace Highball.Optimization;

/// <summary>The arithmetic of a set of small numbers that is held as the bits of an array of 64-bit words.</summary>
internal static class BitWords
{
    private const int BitsPerWord = 64;
    private const int WordShift = 6;

    /// <summary>The number of words that hold so many bits.</summary>
    public static int WordsFor(int bitCount) => (bitCount + BitsPerWord - 1) / BitsPerWord;

    /// <summary>The word that holds a member's bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WordOf(int member) => member >> WordShift;

    /// <summary>A member's bit within its word. A shift takes its count modulo the width of the word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong MaskOf(int member) => 1UL << member;

    /// <summary>The lowest member among some bits of a word, of which at least one must be set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LowestMember(int word, ulong bits) =>
        unchecked((word << WordShift) + BitOperations.TrailingZeroCount(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Contains(ulong[] set, int member) => (set[WordOf(member)] & MaskOf(member)) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(ulong[] set, int member) => set[WordOf(member)] |= MaskOf(member);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Remove(ulong[] set, int member) => set[WordOf(member)] &= ~MaskOf(member);
}
