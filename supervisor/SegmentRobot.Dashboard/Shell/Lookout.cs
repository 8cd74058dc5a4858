using System.Diagnostics;
using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Hosting;
using SegmentRobot.Supervisor.Injection;

namespace SegmentRobot.Dashboard.Shell;

/// <summary>
/// Where pages get their robots. Pages pull and the supervisor pushes nothing, so it cannot come to wait for a browser;
/// and they share each look, so ten browsers take the robot's lock no more often than one.
/// </summary>
internal sealed class Lookout(InjectionDesk desk)
{
    /// <summary>How often a page looks. With <see cref="SharedFor"/>, it leaves 125 ms of 200 for drawing.</summary>
    public static readonly TimeSpan Period = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan SharedFor = Period / 2;

    private readonly ConditionalWeakTable<RobotHost, Post> _posts = [];

    /// <exception cref="Supervisor.Sessions.RefusalException">The host has closed.</exception>
    public Sight At(RobotHost host) => _posts.GetOrAdd(host, static (host, desk) => new(host, desk), desk).Look();

    private sealed class Post(RobotHost host, InjectionDesk desk)
    {
        private readonly bool _isSimulated = desk.List(host.Robot.Name).Simulated;
        private readonly Lock _gate = new();
        private Sight? _sight;
        private long _takenAt;

        public Sight Look()
        {
            lock (_gate)
            {
                if (_sight is null || Stopwatch.GetElapsedTime(_takenAt) >= SharedFor)
                {
                    _takenAt = Stopwatch.GetTimestamp();
                    var snapshot = host.Step(session => session.Snapshot());
                    var status = host.Describe(snapshot);
                    status.Injections.AddRange(_isSimulated ? BrokenInSimulation() : []);
                    _sight = new Sight(host, snapshot, status);
                }

                return _sight;
            }
        }

        // The supervisor is never told of these, but the person at the page should be.
        private IEnumerable<ActiveInjection> BrokenInSimulation() => desk.List(host.Robot.Name).Components
            .Where(each => each.Active.Length > 0)
            .Select(each => new ActiveInjection { Component = each.Component, Fault = each.Active });
    }
}
