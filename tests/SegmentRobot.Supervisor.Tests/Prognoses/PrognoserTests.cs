using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Campaigns;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Reliability.Prognosis;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Tests.Api;

namespace SegmentRobot.Supervisor.Tests.Prognoses;

/// <summary>A real supervisor with no controllers, whose ledger the tests change as a recovery would.</summary>
public sealed class PrognoserTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _data = new();
    private SupervisorServer _server = null!;
    private RobotHost _host = null!;

    public async Task InitializeAsync()
    {
        var robot = TestSupervisor.Robot("ant", more: "failure-rates: {bridge2: 0.01, encoder-left: 0.01}");
        var campaign = new CampaignSummary("ant", Runs: 10, Seed: 1, Coverage.Of(9, 10), MeanSecondsToRecover: null);
        _server = await SupervisorServer.StartAsync(
            new([robot], _data.Root, null, 0, 0, 0) { Campaign = campaign }, NullLoggerFactory.Instance);
        _host = (await _server.Services.GetRequiredService<FleetSource>().Started).Robots[0];
    }

    public Task DisposeAsync() => _server.DisposeAsync().AsTask();

    public void Dispose() => _data.Dispose();

    [Fact]
    public async Task It_follows_failures_and_repairs_and_never_shows_the_answer_for_another_condition()
    {
        var healthy = await CurrentAsync();
        var before = _host.Step(session => session.Snapshot());
        Assert.Equal(Math.Pow(1 - (0.1 * (1 - Math.Exp(-0.12))), 3), healthy.Survival.Lower, 6);
        Assert.Empty(healthy.Warning);

        await ChangeAsync("tail.switch");
        var frozen = await CurrentAsync();

        Assert.Equal(Math.Exp(-0.12) * Math.Pow(1 - (0.1 * (1 - Math.Exp(-0.12))), 2), frozen.Survival.Lower, 6);
        Assert.Equal(["tail.bridge2"], frozen.NewSinglePoints);
        Assert.Equal(new Prognosis { State = "pending" }, _host.Describe(before).Prognosis);

        await ChangeAsync("");
        Assert.Equal(healthy, await CurrentAsync());
    }

    [Fact]
    public async Task A_warning_is_journalled_with_nobody_watching_and_again_only_when_it_names_more()
    {
        await ChangeAsync("tail.switch");
        await Wait.UntilAsync(() => Warnings().Count > 0, () => "the first warning");
        await ChangeAsync("tail.switch,head.bridge3");
        await CurrentAsync();
        await ChangeAsync("tail.switch,head.bridge3,tail.tension0");
        await Wait.UntilAsync(() => Warnings().Count > 1, () => "the second warning");

        Assert.Collection(
            Warnings(),
            first => Assert.EndsWith("it can no longer lose tail.bridge2.", first),
            second => Assert.Contains("tail.tension1", second));
    }

    private List<string> Warnings() =>
    [
        .. _server.Services.GetRequiredService<JournalStore>().EventsAfter(0)
            .Where(entry => entry.Kind == "warning").Select(entry => entry.Text),
    ];

    private Task<bool> ChangeAsync(string failed) => _host.StepAndWriteAsync(session =>
    {
        var state = RobotState.After(_host.Robot, _host.Robot.ParseComponents([failed]));
        session.Ledger.Condition = new Condition(state.Failed, state.Configuration);
        session.Ledger.Record(EventKind.Notice, $"Failed: {failed}.");
        return true;
    });

    private async Task<Prognosis> CurrentAsync()
    {
        await Wait.UntilAsync(() => _host.Status().Prognosis.State == "current", () => "a prognosis");
        return _host.Status().Prognosis;
    }
}
