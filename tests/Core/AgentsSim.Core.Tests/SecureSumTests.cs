using System.Buffers.Binary;
using System.Numerics;
using System.Security.Cryptography;
using AgentsSim.Core.SecureSums;

namespace AgentsSim.Core.Tests;

public sealed class SecureSumTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(30)]
    public void TotalsAreTheSameForAnyGroupingAndOrder(int count)
    {
        var random = new Random(count);
        double[] terms = [.. new int[2000].Select(_ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-18, 14)))];
        FixedPoint expected = Sum(terms);
        Party[] parties = Parties(count);
        foreach (long round in new long[] { 0, 1, 169, 170, 171, 1000, long.MaxValue })
        {
            random.Shuffle(terms);
            ILookup<int, double> groups = terms.ToLookup(_ => random.Next(count));
            byte[][] shares =
                [.. parties.Select((party, p) => party.Mask(round, [Sum(groups[p]), Sum(groups[p].Select(_ => 1.0))]))];
            random.Shuffle(shares);

            FixedPoint[] totals = Shares.Add(shares, 2);

            Assert.Equal(expected, totals[0]);
            Assert.Equal(2000, totals[1].ToDouble());
        }
    }

    [Fact]
    public void ATermIsRoundedToTheNearestUnit()
    {
        var random = new Random(1);
        for (int i = 0; i < 20_000; i++)
        {
            double term = (random.NextDouble() - 0.5) * Math.Pow(2, random.Next(-60, 46));

            Assert.Equal((Int128)new BigInteger(Math.Round(Math.ScaleB(term, 52))), FixedPoint.From(term).Units);
        }
    }

    [Fact]
    public void AMillionEqualTermsStayWithinTheTolerance() =>
        Assert.Equal(1, Sum(Enumerable.Repeat(1e-6, 1_000_000)).ToDouble(), 2e-10);

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(FixedPoint.TermLimit)]
    [InlineData(-FixedPoint.TermLimit)]
    [InlineData(1e300)]
    public void ATermThatCouldOverflowIsRefused(double term)
    {
        Assert.False(FixedPoint.TryFrom(term, out _));
        Assert.Throws<OverflowException>(() => FixedPoint.From(term));
    }

    [Fact]
    public void AsManyOfTheLargestTermAsAnArrayHoldsDoNotOverflow()
    {
        BigInteger largest = FixedPoint.From(Math.BitDecrement(FixedPoint.TermLimit)).Units;

        Assert.True(largest * int.MaxValue <= Int128.MaxValue);
    }

    [Fact]
    public void ATotalThatCouldOverflowIsRefused()
    {
        var half = new FixedPoint((Int128.MaxValue / 2) + 1);

        Assert.Throws<OverflowException>(() => half + half);
        Assert.Throws<OverflowException>(() => Parties(2)[0].Mask(0, [half]));
        Assert.Throws<OverflowException>(() => Parties(2)[0].Mask(0, [new FixedPoint(Int128.MinValue)]));
    }

    // The keys are fresh, so the bounds are wide enough for a sound cipher to fail less than once in a billion runs.
    [Theory]
    [InlineData(2, 0)]
    [InlineData(3, 1)]
    public void ASingleShareLooksUniform(int count, int watched)
    {
        const int Rounds = 8192;
        Party party = Parties(count)[watched];
        byte[][] shares = [.. Enumerable.Range(0, Rounds).Select(round => party.Mask(round, [FixedPoint.From(3)]))];
        for (int place = 0; place < Shares.BytesFor(1); place++)
        {
            int[] seen = new int[256];
            Array.ForEach(shares, share => seen[share[place]]++);
            double chiSquared = seen.Sum(times => Math.Pow(times - (Rounds / 256.0), 2) / (Rounds / 256.0));

            Assert.InRange(chiSquared, 120, 460);
        }
    }

    [Fact]
    public void NoMaskIsUsedTwiceAcrossPlacesRoundsPartiesOrAttempts()
    {
        var seen = new HashSet<UInt128>();
        foreach (Party party in Parties(3).Concat(Parties(3)))
        {
            for (int round = 0; round < 700; round++)
            {
                // A share of zeros is the bare masks. The list changes length, and once outgrows what is drawn at a time.
                int totals = round == 650 ? 600 : 1 + (round / 300);
                foreach (byte[] word in party.Mask(round, new FixedPoint[totals]).Chunk(Shares.WordBytes))
                {
                    Assert.True(seen.Add(BinaryPrimitives.ReadUInt128LittleEndian(word)));
                }
            }
        }
    }

    [Fact]
    public void ARoundIsMaskedOnceAndAKeyAgreesOnce()
    {
        using var key = new PartyKey();
        using var other = new PartyKey();
        using var roster = new Roster([key.PublicKey, other.PublicKey]);
        Party party = key.Agree(roster);
        party.Mask(5, [FixedPoint.Zero]);

        Assert.Throws<InvalidOperationException>(() => party.Mask(5, [FixedPoint.From(1)]));
        Assert.Throws<InvalidOperationException>(() => party.Mask(4, [FixedPoint.From(1)]));
        Assert.Throws<ObjectDisposedException>(() => key.Agree(roster));
    }

    [Fact]
    public void SharesThatDoNotBelongTogetherAreRefused()
    {
        Party[] parties = Parties(3);
        byte[][] shares = [.. parties.Select(party => party.Mask(0, [FixedPoint.From(1)]))];
        byte[] later = parties[2].Mask(1, [FixedPoint.From(1)]);
        byte[] ofAnotherAttempt = Parties(3)[2].Mask(0, [FixedPoint.From(1)]);

        Assert.Equal(3, Shares.Add(shares, 1)[0].ToDouble());
        Assert.Throws<MachineException>(() => Shares.Add([], 1));
        Assert.Throws<MachineException>(() => Shares.Add(shares[..2], 1));
        Assert.Throws<MachineException>(() => Shares.Add([.. shares, shares[0]], 1));
        Assert.Throws<MachineException>(() => Shares.Add([shares[0], shares[1], later], 1));
        Assert.Throws<MachineException>(() => Shares.Add([shares[0], shares[1], ofAnotherAttempt], 1));
        Assert.Throws<MachineException>(() => Shares.Add(shares, 2));
    }

    [Fact]
    public void ABadRosterIsRefused()
    {
        using var key = new PartyKey();
        using var other = new PartyKey();
        using var otherCurve = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP384);
        using var withoutOwn = new Roster([other.PublicKey]);

        Assert.Throws<MachineException>(() => key.Agree(withoutOwn));
        Assert.Throws<MachineException>(() => new Roster([key.PublicKey, key.PublicKey]));
        Assert.Throws<MachineException>(() => new Roster([key.PublicKey, other.PublicKey[..^1]]));
        Assert.Throws<MachineException>(() => new Roster([key.PublicKey, [.. other.PublicKey, 0]]));
        Assert.Throws<MachineException>(() => new Roster([key.PublicKey, otherCurve.ExportSubjectPublicKeyInfo()]));
    }

    private static FixedPoint Sum(IEnumerable<double> terms) =>
        terms.Aggregate(FixedPoint.Zero, (sum, term) => sum + FixedPoint.From(term));

    private static Party[] Parties(int count)
    {
        PartyKey[] keys = [.. Enumerable.Range(0, count).Select(_ => new PartyKey())];
        using var roster = new Roster(keys.Select(key => key.PublicKey));
        return [.. keys.Select(key => key.Agree(roster))];
    }
}
