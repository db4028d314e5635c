using Highball.Model;

namespace Highball.Formats;

/// <summary>A buffer stop on the piece with this index, so many metres from the piece's first end.</summary>
internal sealed record PieceBufferStop(string Id, int Piece, double Position);

/// <summary>
/// Adds buffer stops that a file places by position. The track that lies behind a buffer stop, where no train can get,
/// is closed.
/// </summary>
internal static class BufferStops
{
    /// <summary>The draft must have all its switches and joints by now.</summary>
    public static void AddTo(LayoutDraft draft, IEnumerable<PieceBufferStop> stops)
    {
        foreach (IGrouping<int, PieceBufferStop> onPiece in stops.GroupBy(stop => stop.Piece))
        {
            List<PieceBufferStop> plausible = [];
            foreach (PieceBufferStop stop in onPiece.OrderBy(stop => stop.Position))
            {
                if (IsAtNode(draft, stop))
                {
                    draft.Guess(
                        "guessed-end",
                        $"Buffer stop {stop.Id} stands where its track joins another, and is taken to be a mistake."
                    );
                }
                else
                {
                    plausible.Add(stop);
                }
            }

            if (plausible.Count > 0)
            {
                AddToPiece(draft, plausible[0], plausible[^1]);
            }
        }
    }

    private static bool IsAtNode(LayoutDraft draft, PieceBufferStop stop)
    {
        bool isAtFirstEnd = stop.Position <= 0;
        bool isAtSecondEnd = stop.Position >= draft.Pieces[stop.Piece].Metres;
        bool closesFirstEnd = isAtFirstEnd && !draft.IsAttached(EndNumbers.First(stop.Piece));
        bool closesSecondEnd = isAtSecondEnd && !draft.IsAttached(EndNumbers.Second(stop.Piece));
        return (isAtFirstEnd || isAtSecondEnd) && !closesFirstEnd && !closesSecondEnd;
    }

    /// <summary>Of a piece's buffer stops, only the first and the last can be reached.</summary>
    private static void AddToPiece(LayoutDraft draft, PieceBufferStop first, PieceBufferStop last)
    {
        TrackPiece piece = draft.Pieces[first.Piece];
        bool isJoinedBefore = draft.IsAttached(EndNumbers.First(first.Piece));
        bool isJoinedAfter = draft.IsAttached(EndNumbers.Second(first.Piece));
        if (isJoinedBefore && isJoinedAfter)
        {
            piece.Closures.Add(new PieceClosure(first.Position, last.Position, first.Id, last.Id));
        }
        else if (isJoinedBefore)
        {
            CloseAfter(draft, first);
        }
        else if (isJoinedAfter)
        {
            CloseBefore(draft, last);
        }
        else if (first.Position < last.Position)
        {
            CloseBefore(draft, first);
            CloseAfter(draft, last);
        }
        else if (first.Position < piece.Metres / 2)
        {
            CloseBefore(draft, first);
        }
        else
        {
            CloseAfter(draft, first);
        }
    }

    private static void CloseBefore(LayoutDraft draft, PieceBufferStop stop)
    {
        draft.AddEndNode(stop.Id, NodeKind.BufferStop, EndNumbers.First(stop.Piece));
        if (stop.Position > 0)
        {
            draft.Pieces[stop.Piece].Closures.Add(new PieceClosure(0, stop.Position, stop.Id, stop.Id));
        }
    }

    private static void CloseAfter(LayoutDraft draft, PieceBufferStop stop)
    {
        TrackPiece piece = draft.Pieces[stop.Piece];
        draft.AddEndNode(stop.Id, NodeKind.BufferStop, EndNumbers.Second(stop.Piece));
        if (stop.Position < piece.Metres)
        {
            piece.Closures.Add(new PieceClosure(stop.Position, piece.Metres, stop.Id, stop.Id));
        }
    }
}
