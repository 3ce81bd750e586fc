namespace AgentsSim.Core.SelfTuning;

/// <summary>
/// The self-tuning law for one agent or one price: v ← sat(v + η·g/√S), where g is the gap and S is the sum of its squares so
/// far. What it issues is v, moved on by <see cref="MeterSetting.Lead"/> times that step. A meter sees its own gap and nothing
/// else. It is a mutable struct so that millions fit in one array: call it in place.
/// </summary>
/// <remarks>
/// Left to itself the law rings or creeps, so S is sometimes multiplied or divided by 4. The proof of convergence allows that
/// only if the number of such changes is bounded in advance.
/// </remarks>
public struct Meter
{
    /// <summary>How many numbers <see cref="Save"/> writes.</summary>
    public const int StateLength = 14;

    private const double FirstSquares = 1e-12;
    private const int MostChanges = 20;
    private const int FirstPatience = 20;
    private const int FirstWindow = 50;
    private const int FlipsOfOscillation = 4;

    // The lead comes in gradually, so that the first steps are no larger than the user has asked for. It would feed a quick
    // oscillation, so each change of the gap's sign sets it back.
    private const int RoundsToFullLead = 8;
    private const int LeadLostAtFlip = 4;

    private double squares;
    private byte leadRounds;
    private sbyte sign;

    // Creeping: the gap has not halved since creepStart, for creepRounds rounds.
    private double creepStart;
    private int creepRounds;
    private byte boosts;
    private byte boostsTakenBack;
    private bool isBoosted;

    // Ringing: the gap's peak in this window of rounds, and in the one before.
    private double peak;
    private double lastPeak;
    private int windowAge;
    private byte flips;
    private byte brakes;

    public Meter(double start)
    {
        Value = start;
        squares = FirstSquares;
    }

    /// <summary>The integrator v. Without a lead, it is what was issued last.</summary>
    public double Value { readonly get; private set; }

    private readonly int Patience => FirstPatience << boostsTakenBack;

    private readonly int Window => FirstWindow << brakes;

    /// <summary>Takes in the gap, which is positive if the value should rise, and returns the value to issue.</summary>
    public double Advance(double gap, in MeterSetting setting)
    {
        if (setting.HoldsBack(Value, gap))
            gap = 0;

        // Rounding errors never shrink, and would use up the changes that the next shock needs.
        if (Math.Abs(gap) > setting.Negligible)
            Retune(gap);
        squares += gap * gap;
        double step = setting.Step * gap / Math.Sqrt(squares);
        Value = Math.Clamp(Value + step, setting.Low, setting.High);

        double lead = setting.Lead * leadRounds / RoundsToFullLead;
        if (leadRounds < RoundsToFullLead)
            leadRounds++;
        return Math.Clamp(Value + (lead * step), setting.Low, setting.High);
    }

    public readonly void Save(Span<double> state)
    {
        ReadOnlySpan<double> numbers =
        [
            Value, squares, sign, creepStart, creepRounds, boosts, boostsTakenBack, isBoosted ? 1 : 0,
            peak, lastPeak, windowAge, flips, brakes, leadRounds,
        ];
        numbers.CopyTo(state);
    }

    public static Meter Restore(ReadOnlySpan<double> state) => new()
    {
        Value = state[0],
        squares = state[1],
        sign = (sbyte)state[2],
        creepStart = state[3],
        creepRounds = (int)state[4],
        boosts = (byte)state[5],
        boostsTakenBack = (byte)state[6],
        isBoosted = state[7] != 0,
        peak = state[8],
        lastPeak = state[9],
        windowAge = (int)state[10],
        flips = (byte)state[11],
        brakes = (byte)state[12],
        leadRounds = (byte)state[13],
    };

    private void Retune(double gap)
    {
        bool hasFlipped = gap * sign < 0;
        sign = (sbyte)(gap > 0 ? 1 : -1);
        if (hasFlipped)
            leadRounds = (byte)Math.Max(0, leadRounds - LeadLostAtFlip);
        BoostIfCreeping(gap, hasFlipped);
        BrakeIfRinging(gap, hasFlipped);
    }

    // A gap that hardly shrinks doubles the gain. The next overshoot takes one doubling back.
    private void BoostIfCreeping(double gap, bool hasFlipped)
    {
        if (hasFlipped && isBoosted)
        {
            squares *= 4;
            boostsTakenBack++;
            isBoosted = false;
        }

        bool isCreeping = gap * creepStart > 0.5 * (creepStart * creepStart);
        creepRounds = isCreeping ? creepRounds + 1 : 0;
        if (creepRounds >= Patience)
        {
            creepRounds = 0;
            if (boosts < MostChanges)
            {
                squares /= 4;
                boosts++;
                isBoosted = true;
            }
        }
        if (creepRounds == 0)
            creepStart = gap;
    }

    // An oscillation that hardly shrinks from one window to the next halves the gain.
    private void BrakeIfRinging(double gap, bool hasFlipped)
    {
        if (hasFlipped && flips < FlipsOfOscillation)
            flips++;
        peak = Math.Max(peak, Math.Abs(gap));
        windowAge = Math.Min(windowAge + 1, Window);

        // A slow oscillation keeps its window open until it has shown itself.
        if (windowAge < Window || flips is > 0 and < FlipsOfOscillation)
            return;
        if (flips > 0 && brakes < MostChanges && lastPeak > 0 && peak > 0.5 * lastPeak)
        {
            squares *= 4;
            brakes++;
            peak = 0;
        }
        lastPeak = peak;
        peak = 0;
        windowAge = 0;
        flips = 0;
    }
}
