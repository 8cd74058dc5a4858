using System.IO.Compression;
using Google.Protobuf;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.History;

/// <summary>
/// Splits a status into its pulse, which is small and stored each time, and its frame, which is large and stored
/// when it changes. A field that is not named here belongs to the frame, so no new one can be forgotten.
/// </summary>
internal static class StatusParts
{
    /// <param name="frame">A whole status, of which only the frame is left.</param>
    public static (RobotStatus Frame, Pulse Pulse) Split(RobotStatus frame)
    {
        var live = new RobotStatus
        {
            MetresLaid = frame.MetresLaid,
            PositionMetres = frame.PositionMetres,
            MetresPerSecond = frame.MetresPerSecond,
            Job = frame.Job,
            Link = frame.Link,
            Metrics = new Metrics { Time = frame.Metrics.Time },
            Injections = { frame.Injections },
            Segments = { frame.Segments.Select(segment => new SegmentStatus { Pi = segment.Pi }) },
        };
        if (frame.HasTensionNewtons)
        {
            live.TensionNewtons = frame.TensionNewtons;
        }

        // The chance of finishing rises with each metre.
        if (frame.Prognosis is { Job: not null } prognosis)
        {
            live.Prognosis = new Prognosis { Job = prognosis.Job, Summary = prognosis.Summary };
            (prognosis.Job, prognosis.Summary) = (null, "");
        }

        (frame.MetresLaid, frame.PositionMetres, frame.MetresPerSecond) = (0, 0, 0);
        (frame.Job, frame.Link, frame.Metrics.Time) = (null, null, null);
        frame.ClearTensionNewtons();
        frame.Injections.Clear();
        foreach (var segment in frame.Segments)
        {
            segment.Pi = null;
        }

        var pulse = new Pulse { Live = live };
        foreach (var component in frame.Components.Where(each => each.HasWeight))
        {
            pulse.Weights.Add(component.Weight);
            component.Weight = 0;
        }

        return (frame, pulse);
    }

    /// <exception cref="InvalidProtocolBufferException">A part is damaged.</exception>
    /// <exception cref="InvalidOperationException">The frame is damaged.</exception>
    public static RobotStatus Join(byte[] packedFrame, byte[] packedPulse)
    {
        using var unpacked = new BrotliStream(new MemoryStream(packedFrame), CompressionMode.Decompress);
        var (status, pulse) = (RobotStatus.Parser.ParseFrom(unpacked), Pulse.Parser.ParseFrom(packedPulse));
        foreach (var (segment, live) in status.Segments.Zip(pulse.Live.Segments))
        {
            segment.Pi = live.Pi;
        }

        foreach (var (component, weight) in status.Components.Where(each => each.HasWeight).Zip(pulse.Weights))
        {
            component.Weight = weight;
        }

        pulse.Live.Segments.Clear();
        status.MergeFrom(pulse.Live);
        return status;
    }

    public static byte[] Pack(RobotStatus frame)
    {
        using var packed = new MemoryStream();
        using (var brotli = new BrotliStream(packed, CompressionLevel.Fastest))
        {
            brotli.Write(frame.ToByteArray());
        }

        return packed.ToArray();
    }
}
