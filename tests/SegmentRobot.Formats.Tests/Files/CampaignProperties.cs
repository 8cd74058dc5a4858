using SegmentRobot.Contracts.Campaigns;

namespace SegmentRobot.Formats.Tests.Files;

public sealed class CampaignProperties
{
    private static readonly string Saved =
        CampaignFile.ToJson(new CampaignSummary("robot", 10, 1, Coverage.Of(9, 10), MeanSecondsToRecover: 0.5));

    [Fact]
    public void Any_campaign_reads_back_exactly() => (
        from robot in Texts.Prose
        from runs in Gen.Int[1, int.MaxValue]
        from seed in Gen.Long
        from identified in Gen.Int[0, runs]
        from seconds in Gen.Double[1e-3, 1e5].Nullable()
        select new CampaignSummary(robot, runs, seed, Coverage.Of(identified, runs), seconds))
        .Always(300, campaign => Assert.Equal(campaign, CampaignFile.Parse(CampaignFile.ToJson(campaign), "c.json")));

    [Fact]
    public void A_damaged_campaign_is_sound_or_is_refused() => Gen
        .OneOf(
            Mutation.Of([Document.Of(Saved)]).Select(each => $"{each.Result}"),
            Texts.Spliced([Saved], "\"", "\\", "\\ud800", ",", ":", "{", "[", "/*", "-", "9", "e999", "\"runs\":1,"))
        .AreReadOrRefused(1000, text =>
        {
            var campaign = CampaignFile.Parse(text, "c.json");
            Assert.InRange(campaign.Coverage.Share, campaign.Coverage.Lower, campaign.Coverage.Upper);
            Assert.True(campaign is { Runs: > 0, RecoveriesPerHour: null or (> 0 and < double.PositiveInfinity) });
        });
}
