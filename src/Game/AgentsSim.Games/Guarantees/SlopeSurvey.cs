using AgentsSim.Games.Intervals;

namespace AgentsSim.Games.Guarantees;

/// <summary>A way in which a response f(x, s, u) breaks the theorem's assumptions.</summary>
internal enum SlopeFault { None, Overshoots, DoesNotSettle, DoesNotRise }

/// <summary>What is known of one agent's slopes in a box, where q = inf (1 − f_x)/f_u and w = sup |f_s|/f_u.</summary>
/// <param name="Gain">At least w/q. It is infinite unless 0 ≤ f_x &lt; 1 and f_u &gt; 0 were shown for the whole box.</param>
/// <param name="LeastGain">At most w/q, from the slopes at single points.</param>
/// <param name="KeepsOrder">f is defined in the whole box, and f_x ≥ 0.</param>
/// <param name="Fault">What was seen to be wrong, in the tiny box <paramref name="Where"/>.</param>
/// <param name="Where">See <paramref name="Fault"/>.</param>
internal readonly record struct AgentSlopes(double Gain, double LeastGain, bool KeepsOrder, SlopeFault Fault, SignalBox Where);

/// <summary>
/// Bounds an agent's slopes by branch and bound: a piece of the box is cut in two until its bounds come within
/// <paramref name="tolerance"/> of slopes that were seen at points, or there are <paramref name="mostPieces"/>. Not thread-safe.
/// </summary>
internal sealed class SlopeSurvey(ResponseBounds response, Game game, int mostPieces, double tolerance)
{
    /// <summary>
    /// How far f_x may lie below 0, as it does for 1 − 0.1·10 in doubles. The proof holds with |f_x| in place of f_x, and q is
    /// taken so.
    /// </summary>
    public const double Overshoot = 1e-12;

    /// <summary>The most boxes that are looked at for one piece.</summary>
    public const int BoxesPerPiece = 2 + SignalBox.Sides;

    // A point is taken as a box this small, so that a kink or a jump in it shows.
    private const double PointSize = 1e-9;

    private readonly Queue<SignalBox> pieces = new();

    public AgentSlopes Of(int agent, SignalBox box)
    {
        Ratios bound = Ratios.None;
        Ratios seen = Ratios.None;
        bool keepsOrder = true;
        pieces.Clear();
        pieces.Enqueue(box);
        for (int made = 1; pieces.TryDequeue(out SignalBox piece);)
        {
            SignalBox point = Center(piece);
            Enclosure there = Over(agent, point);
            if (FaultOf(there) is var fault and not SlopeFault.None)
                return new(double.PositiveInfinity, 0, KeepsOrder: false, fault, point);
            seen = seen.With(Ratios.Within(there));

            Enclosure all = Over(agent, piece);
            var ratios = Ratios.Around(all);
            bool isTight = ratios.W <= (1 + tolerance) * seen.W && (1 + tolerance) * ratios.Q >= seen.Q;
            if (!isTight && made + 2 <= mostPieces && Cut(agent, piece, all))
            {
                made += 2;
                continue;
            }
            bound = bound.With(ratios);
            keepsOrder &= KeepsOrder(all);
        }
        double gain = bound.Q > 0 ? Math.BitIncrement(bound.W / bound.Q) : double.PositiveInfinity;
        return new(bound is { W: 0, Q: > 0 } ? 0 : gain, seen.W / seen.Q, keepsOrder, SlopeFault.None, box);
    }

    private static bool KeepsOrder(Enclosure f) => f.Value.IsDefined && f.X.Low >= -Overshoot;

    private static SlopeFault FaultOf(Enclosure f) => f switch
    {
        { Value.IsDefined: false } => SlopeFault.None,
        { U.High: <= 0 } => SlopeFault.DoesNotRise,
        { X.High: < -Overshoot } => SlopeFault.Overshoots,
        { X.Low: >= 1 } => SlopeFault.DoesNotSettle,
        _ => SlopeFault.None,
    };

    private static SignalBox Center(SignalBox box) => new(Center(box.X), Center(box.S), Center(box.U));

    private static Interval Center(Interval range)
    {
        double middle = range.Middle();
        double radius = PointSize * Math.Max(Math.Abs(middle), Math.Min(1, range.Width));
        return new Interval(middle - radius, middle + radius).Within(range);
    }

    // An intervention that never varies may be thought of as added to the response, whatever the formula does with it.
    private Enclosure Over(int agent, SignalBox box)
    {
        Enclosure f = response.Over(game, agent, box);
        return box.U.IsPoint ? new(f.Value, f.X, f.S, U: 1) : f;
    }

    // Cuts the widest side on which the slopes' bounds depend, or the widest of all if no single side shows.
    private bool Cut(int agent, SignalBox piece, Enclosure all)
    {
        bool Matters(int side) => Over(agent, piece.With(side, Center(piece[side]))) with { Value = all.Value } != all;
        bool CanBeCut(int side) => piece[side].Middle() > piece[side].Low && piece[side].Middle() < piece[side].High;
        int[] sides = [.. Enumerable.Range(0, SignalBox.Sides).Where(CanBeCut).OrderByDescending(side => piece[side].Spread())];
        if (sides is [])
            return false;
        int chosen = sides.FirstOrDefault(Matters, sides[0]);
        Interval range = piece[chosen];
        pieces.Enqueue(piece.With(chosen, range with { High = range.Middle() }));
        pieces.Enqueue(piece.With(chosen, range with { Low = range.Middle() }));
        return true;
    }

    /// <summary>The least (1 − f_x)/f_u and the greatest |f_s|/f_u of some boxes.</summary>
    private readonly record struct Ratios(double Q, double W)
    {
        public static Ratios None => new(double.PositiveInfinity, 0);

        /// <summary>No point of the box has worse ratios.</summary>
        public static Ratios Around(Enclosure f) => IsRegular(f)
            ? new(QOf(f).Low, WOf(f).High)
            : new(0, double.PositiveInfinity);

        /// <summary>No point of the box has better ones.</summary>
        public static Ratios Within(Enclosure f) => IsRegular(f) ? new(QOf(f).High, WOf(f).Low) : None;

        public Ratios With(Ratios other) => new(Math.Min(Q, other.Q), Math.Max(W, other.W));

        private static bool IsRegular(Enclosure f) => KeepsOrder(f) && f is { X.High: < 1, U.Low: > 0 };

        private static Interval QOf(Enclosure f) => (1 - Ranges.Abs(f.X)) / f.U;

        private static Interval WOf(Enclosure f) => Ranges.Abs((f.S / f.U).Within(f.SPerU));
    }
}
