using System.Runtime.CompilerServices;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Controller.Reporting;

/// <summary>A <see cref="Stamp"/> that is not yet a message.</summary>
internal readonly record struct StampSample(uint Boot, uint Sequence, TimeSpan Clock)
{
    public Stamp ToStamp() =>
        new() { Boot = Boot, Sequence = Sequence, ClockSeconds = Math.Round(Clock.TotalSeconds, 3) };
}

/// <summary>
/// All that a <see cref="Telemetry"/> says, as a plain value. The control thread takes one without allocating, and
/// another thread makes the message.
/// </summary>
internal struct TelemetrySample
{
    public StampSample Stamp;
    public uint Epoch;
    public bool IsSupervised;
    public uint RefusedCommands;
    public PerBus<BoardSample?> Boards;
    public PerBus<(string Segment, bool IsHeard)?> Standbys;
    public PiReport? Pi;
    public bool DirectAnswers;
    public double? TensionNewtons;
    public double? RoundTripSeconds;
    public double? FlashProgress;

    /// <summary>Only a host in real time gives this.</summary>
    public Punctuality? Loop;

    public readonly Telemetry ToMessage()
    {
        var telemetry = new Telemetry
        {
            Stamp = Stamp.ToStamp(),
            Epoch = Epoch,
            Supervised = IsSupervised,
            RefusedCommands = RefusedCommands,
            Pi = Pi,
            DirectAnswers = DirectAnswers,
        };
        for (var bus = 0; bus < PiPorts.MostBuses; bus++)
        {
            if (Boards[bus] is { } board)
            {
                telemetry.Boards.Add(board.ToReport());
            }

            if (Standbys[bus] is var (segment, isHeard))
            {
                telemetry.HearsStandby[segment] = isHeard;
            }
        }

        if (TensionNewtons is { } newtons)
        {
            telemetry.TensionNewtons = Math.Round(newtons, 1);
        }

        if (RoundTripSeconds is { } seconds)
        {
            telemetry.RoundTripSeconds = seconds;
        }

        if (FlashProgress is { } progress)
        {
            telemetry.FlashProgress = Math.Round(progress, 2);
        }

        if (Loop is var (jitter, overruns))
        {
            (telemetry.LoopJitterSeconds, telemetry.LoopOverruns) = (Math.Round(jitter.TotalSeconds, 4), overruns);
        }

        return telemetry;
    }
}

[InlineArray(PiPorts.MostBuses)]
internal struct PerBus<T>
{
    private T _first;
}
