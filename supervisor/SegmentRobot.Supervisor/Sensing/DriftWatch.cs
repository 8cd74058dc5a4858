namespace SegmentRobot.Supervisor.Sensing;

/// <summary>
/// Finds an encoder that counts a little too much. At a low speed that is lost in the noise of one vote, and shows in
/// the mean of a second's votes.
/// </summary>
internal sealed class DriftWatch(int wheels)
{
    private const int VotesInMean = 10;
    private const double VotesInWeight = 100;
    private const double NoiseMetresPerSecond = 0.001;
    private const double LeastShare = 0.02;

    /// <summary>A greater error is plain in each vote, where the wheels' weights decide who is right.</summary>
    private const double MostShare = 0.25;

    /// <summary>Means in a row. A wheel that slips also counts too much, but two wet patches end sooner.</summary>
    private const int Patience = 9;

    private readonly double[] _sums = new double[wheels];
    private readonly int[] _aheadFor = new int[wheels];
    private int _votes;

    public void Forget(int wheel) => _aheadFor[wheel] = 0;

    /// <summary>The wheel's weight, with each vote of the seconds that it has been ahead taken as lost.</summary>
    public double WeightOf(int wheel) => Math.Max(0, 1 - (_aheadFor[wheel] * VotesInMean / VotesInWeight));

    /// <summary>Takes the speeds of one vote, and returns the wheels that have just proved to drift.</summary>
    public IReadOnlyList<int> Add(Func<int, double?> speedOf)
    {
        for (var wheel = 0; wheel < wheels; wheel++)
        {
            _sums[wheel] += speedOf(wheel) ?? double.NaN;
        }

        if (++_votes < VotesInMean)
        {
            return [];
        }

        var means = Array.ConvertAll(_sums, sum => Math.Abs(sum) / VotesInMean);
        Array.Clear(_sums);
        _votes = 0;
        var known = means.Where(double.IsFinite).Order().ToList();
        var median = known.Count == 0 ? 0 : known[(known.Count - 1) / 2];
        var tolerance = NoiseMetresPerSecond + (LeastShare * median);
        var hasMajority = 2 * known.Count(mean => Math.Abs(mean - median) <= tolerance / 2) > known.Count;
        var heard = Enumerable.Range(0, wheels).Where(wheel => double.IsFinite(means[wheel])).ToList();
        foreach (var wheel in heard)
        {
            var lead = means[wheel] - median;
            _aheadFor[wheel] = lead > tolerance && lead < MostShare * median ? _aheadFor[wheel] + 1 : 0;
        }

        return heard.FindAll(wheel => hasMajority && _aheadFor[wheel] >= Patience);
    }
}
