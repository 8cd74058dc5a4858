using SegmentRobot.Bench.Trials;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Chips;
using SegmentRobot.Supervisor.Driving;

namespace SegmentRobot.Bench.VirtualTime;

/// <summary>
/// The supervisor's and the controllers' own cores on the simulated robot, in virtual time. A seed repeats a run
/// exactly. The network and the disk are models here; everything that decides is the real code.
/// </summary>
internal sealed class VirtualRig
{
    private bool _isStopPressed;
    private bool _wasHalted;

    /// <param name="onlyOn">
    /// The one segment that gets this kind of chip. Waits for several emulated chips nest, and so lengthen each other.
    /// </param>
    public VirtualRig(
        RobotDefinition robot, int seed, ChipKind chips = ChipKind.Twin, Sabotage? sabotage = null, int? onlyOn = null)
    {
        sabotage ??= Sabotage.None;
        Robot = robot;
        Plant = new SimulatedRobot(robot, seed, () => Time.Now, chips, onlyOn) { PassTime = Time.Run };
        (Plant.PortsEcho, Plant.Authority.IsKept) = (true, true);
        Plant.TakeOut(sabotage.Safeguards);
        Network = new VirtualNetwork(Time, seed);
        Supervisor = new VirtualSupervisor(robot, Time, SendCommand);
        Pis =
        [
            .. robot.Segments.Select((_, segment) => new VirtualPi(
                new SimulatedPi(Plant, segment),
                Time,
                sabotage.Detectors,
                message => Network.Send(Supervisor.Host, () => Supervisor.Hear(segment, message)))),
        ];
        Supervisor.Start();
    }

    /// <summary>A command is on its way to a segment's controller.</summary>
    public event Action<int, Command>? CommandSent;

    public RobotDefinition Robot { get; }

    public Timeline Time { get; } = new();

    public SimulatedRobot Plant { get; }

    public VirtualNetwork Network { get; }

    public VirtualSupervisor Supervisor { get; }

    public IReadOnlyList<VirtualPi> Pis { get; }

    public RobotStatus Status => Supervisor.Session.Snapshot().Describe();

    public IReadOnlyList<Incident> Incidents => Supervisor.Session.Ledger.Confirmed;

    /// <summary>Takes the lease for an order, and keeps renewing it.</summary>
    public VirtualOperator Begin(Order order) =>
        new(Supervisor.Step(session => session.Grant(order, "bench")), Supervisor, Time, Plant.Authority);

    public void EmergencyStop(string person)
    {
        _isStopPressed = true;
        Supervisor.Step(session => session.Latches.Stop(person));
    }

    public void Resume(string person)
    {
        _isStopPressed = false;
        Supervisor.Step(session => session.Latches.Resume(person));
        _wasHalted = false;
    }

    private void SendCommand(int segment, Command command)
    {
        CommandSent?.Invoke(segment, command);
        var session = Supervisor.Session;

        // Remembered here, so that a supervisor which forgets procedure F is caught.
        _wasHalted |= session.Ledger.IsHalted;
        var objection = Plant.Authority.Objection(
            _isStopPressed || (_wasHalted && session.Helm.Current?.Order.Kind != OrderKind.Retrieve));
        Network.Send(Pis[segment].Host, () =>
        {
            if (Pis[segment].Accept(command))
            {
                Plant.Authority.PiReceives(segment, objection);
            }
        });
    }
}
