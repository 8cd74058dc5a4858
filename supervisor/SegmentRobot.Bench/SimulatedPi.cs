using SegmentRobot.Contracts.Robots;
using SegmentRobot.Controller;
using SegmentRobot.Controller.Hardware;
using SegmentRobot.Plant;
using SegmentRobot.Plant.Faults;

namespace SegmentRobot.Bench;

/// <summary>One segment's Pi as a part of the simulated robot: whether it runs, and what it is plugged into.</summary>
internal sealed class SimulatedPi(SimulatedRobot plant, int segment)
{
    /// <summary>Much shorter than a real Pi takes, to keep a demo brief.</summary>
    private static readonly TimeSpan BootTime = TimeSpan.FromSeconds(5);

    private TimeSpan _runsFrom;

    public int Segment => segment;

    public bool HasUplink => plant.Boards[segment].Faults.IsSound(Part.Uplink);

    /// <summary>Ask often: this is also where a power cut is noticed, which cures a hang.</summary>
    public bool IsRunning()
    {
        using var now = plant.Enter();
        var board = plant.Boards[segment];
        if (board.PiPowerCut)
        {
            plant.Pi(segment).LosePower();
            board.Faults[Part.Pi] = board.Faults[Part.Pi] == Fault.Hang ? Fault.None : board.Faults[Part.Pi];
        }

        // A person who mends a Pi sees it boot before recording the repair.
        _runsFrom = !board.Faults.IsSound(Part.Pi) ? default : board.PiPowerCut ? plant.Time + BootTime : _runsFrom;
        return board.Faults.IsSound(Part.Pi) && !board.PiPowerCut && plant.Time >= _runsFrom;
    }

    /// <summary>
    /// For one boot: its own bus, a standby port on each bus that it guards, and its pins and I2C chips.
    /// </summary>
    public PiPorts Ports()
    {
        var header = plant.Pi(segment);
        var buses = plant.Definition.Segments.Index()
            .Where(each => each.Index == segment || each.Item.Guardian == segment)
            .ToDictionary(
                each => each.Item.Name,
                each => each.Index == segment ? plant.Link(segment) : plant.StandbyLink(each.Index));
        var hardware = new PiHardware(new LeanGpio(header.OpenGpio()), header.OpenI2c, new PiPins());
        return new PiPorts(plant.Definition.Segments[segment].Name, buses, hardware);
    }
}
