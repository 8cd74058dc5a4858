using System.Collections.Concurrent;
using System.Net;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Bench.RealTime;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Client;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Hosting;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Journal;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Cli.Tests.Access;

/// <summary>A site on loopback with real TLS: a supervisor, its dashboard and a simulated robot.</summary>
public class SiteStation : IAsyncLifetime
{
    public const string Name = "Site";

    /// <summary>An endpoint that somebody has added without a rule.</summary>
    internal const string Forgotten = "/forgotten";

    private readonly ConcurrentBag<IDisposable> _opened = [];
    private LiveRig _rig = null!;
    private int _people;

    internal ScratchFolder Scratch { get; } = new();

    internal Site Site { get; private set; } = null!;

    internal KeptLog Log { get; } = new();

    internal TokenFile Tokens => new(Site.Folder);

    internal Listeners Listeners => _rig.Supervisor.Listeners;

    internal RobotHost Host => Service<FleetSource>().Fleet.Robots[0];

    /// <summary>Out of the way of the tests that share it, which all come from one address.</summary>
    private protected virtual AccessLimits Limits => new()
    {
        Requests = new(100_000, 1, TimeSpan.FromHours(1)),
        FailedSignIns = new(100_000, 1, TimeSpan.FromHours(1)),
    };

    public async Task InitializeAsync()
    {
        var robot = RobotFile.Load(Repository.RobotFile(2));
        Site = SiteWriter.Create(Scratch.PathOf("site"), new SiteSettings(["station.example", "fd00::1"]), robot);
        _rig = await LiveRig.StartAsync(
            new([robot], Scratch.PathOf("data"), null, 0, 0, 0) { Site = Site },
            seed: 1,
            ChipKind.Twin,
            Log,
            services => DashboardSite.Add(services.AddSingleton(Limits)),
            app =>
            {
                DashboardSite.Map(app);
                app.MapGet(Forgotten, _ => Task.CompletedTask);
            });
    }

    public async Task DisposeAsync()
    {
        Array.ForEach([.. _opened], each => each.Dispose());
        await _rig.DisposeAsync();
        Scratch.Dispose();
    }

    internal static async Task<Status> StatusOfAsync<T>(AsyncUnaryCall<T> call)
    {
        await ((Task)call.ResponseAsync).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.GetStatus();
    }

    internal T Service<T>()
        where T : notnull => _rig.Supervisor.Services.GetRequiredService<T>();

    /// <summary>Somebody new, with a token and a line of their own.</summary>
    internal (string Name, string Token, Connection Line) Hire(Role role)
    {
        var name = $"{role.Name()} {Interlocked.Increment(ref _people)}";
        var token = Tokens.Issue(name, role);
        return (name, token, Connect(token));
    }

    internal Connection Connect(string? token) =>
        Keep(new Connection(new Destination(Listeners.Grpc, token, Site.AuthorityFile), robot: ""));

    /// <summary>A client of the dashboard's port that keeps cookies, and follows no redirect.</summary>
    internal HttpClient Browser() => Keep(new HttpClient(
        new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false, SslOptions = Site.Trust.ClientOptions() })
    {
        BaseAddress = Listeners.Http,
    });

    internal async Task<HttpClient> SignInAsync(string token)
    {
        var browser = Browser();
        Assert.Equal(HttpStatusCode.SeeOther, (await browser.PostTokenAsync(token)).StatusCode);
        return browser;
    }

    /// <summary>Unlatched, with no lease, and able to move. Returns where the journal ends.</summary>
    internal async Task<uint> ReadyAsync()
    {
        await Wait.UntilAsync(() => Host.Status() is { Ready: true }, () => $"a ready robot: {Host.Status()}");
        await Service<Controls>().StopAsync(new());
        await Service<Controls>().ResumeAsync(new());
        return Service<JournalStore>().LastSequence;
    }

    internal List<Event> EventsAfter(uint mark) => [.. Service<JournalStore>().EventsAfter(mark)];

    private T Keep<T>(T opened)
        where T : IDisposable
    {
        _opened.Add(opened);
        return opened;
    }
}

[CollectionDefinition(SiteStation.Name)]
public sealed class SharedSiteStation : ICollectionFixture<SiteStation>;
