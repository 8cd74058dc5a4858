using Google.Protobuf;
using Grpc.Core;
using SegmentRobot.Avr.Flashing;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Tests.Access;

[Collection(SiteStation.Name)]
public sealed class JournalledNamesTests(SiteStation station)
{
    private const string Claimed = "The boss";
    private const string Alarm = "emergency-stop";

    [Fact]
    public async Task Every_command_is_journalled_under_the_name_on_the_token_and_never_the_one_claimed()
    {
        var mark = await station.ReadyAsync();
        var (name, _, line) = station.Hire(Role.Engineer);
        var api = line.Supervisor;

        await api.ReleaseLeaseAsync(new() { Id = (await api.DriveAsync(new() { Holder = Claimed })).Id });
        await api.ReleaseLeaseAsync(
            new() { Id = (await api.RetrieveAsync(new() { Holder = Claimed, Metres = 1 })).Id });
        await api.StopAsync(new() { Person = Claimed });
        await Wait.UntilAsync(
            () => line.Annunciator.ListAlarms(new()).Alarms.Any(each => each is { Id: Alarm, Active: true }),
            () => "the alarm");
        await line.Annunciator.ShelveAsync(new() { Id = Alarm, Seconds = 60, Person = Claimed });
        await line.Annunciator.UnshelveAsync(new() { Id = Alarm, Person = Claimed });
        await line.Annunciator.AcknowledgeAsync(new() { Id = Alarm, Person = Claimed });
        await line.Annunciator.AnnotateAsync(new() { Id = Alarm, Text = "Seen.", Person = Claimed });
        await line.Injection.InjectAsync(new() { Component = "head.bridge3", Fault = "dead", Person = Claimed });
        await line.Injection.ClearAsync(new() { Person = Claimed });
        await api.RepairAsync(new() { Component = "head.bridge3", Person = Claimed });
        await api.ResumeAsync(new() { Person = Claimed });
        await Wait.UntilAsync(FlashAsync, () => "a robot that can be flashed");
        await api.ReleaseLeaseAsync(new() { Id = (await api.LayAsync(new() { Metres = 1, Holder = Claimed })).Id });

        var journal = string.Join('\n', station.EventsAfter(mark).Select(entry => entry.Text));
        string[] deeds =
        [
            "takes the lease, to drive", "takes the lease, to back", "takes the lease, to lay", "shelves alarm",
            "takes alarm", "acknowledges alarm", "notes on alarm", "injects head.bridge3", "clears head.bridge3",
            "has repaired", "resumes", "flashes version",
        ];
        Assert.All(deeds, deed => Assert.True(journal.Contains($"{name} {deed}", StringComparison.Ordinal), journal));
        Assert.Contains($"Emergency stop by {name}.", journal);
        Assert.DoesNotContain(Claimed, journal);

        async Task<bool> FlashAsync()
        {
            var image = ByteString.CopyFrom(FirmwareImage.KnownGood.Bytes.Span);
            using var flash = api.Flash(new() { Segment = "head", Image = image, Person = Claimed });
            try
            {
                return await flash.ResponseStream.ReadAllAsync().CountAsync() > 0;
            }
            catch (RpcException busy) when (busy.StatusCode == StatusCode.FailedPrecondition)
            {
                return false;
            }
        }
    }

    [Fact]
    public async Task The_dashboard_journals_the_name_that_signed_in_whatever_its_cookie_or_request_says()
    {
        var mark = await station.ReadyAsync();
        var (name, token, _) = station.Hire(Role.Operator);
        var browser = await station.SignInAsync(token);
        browser.DefaultRequestHeaders.Add("Cookie", "segbot-person=Boss");

        await browser.HelmAsync("drive", new { holder = Claimed });
        await browser.HelmAsync("stop", new { person = Claimed });

        var journal = string.Join('\n', station.EventsAfter(mark).Select(entry => entry.Text));
        Assert.Contains($"{name} takes the lease", journal);
        Assert.Contains($"Emergency stop by {name}.", journal);
        Assert.DoesNotContain("boss", journal, StringComparison.OrdinalIgnoreCase);
    }
}
