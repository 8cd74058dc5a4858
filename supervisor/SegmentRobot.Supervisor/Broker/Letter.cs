using System.Buffers;
using Google.Protobuf;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>A message that is not yet decoded.</summary>
/// <param name="IsReplay">The broker had retained it, and it was not published just now.</param>
internal readonly record struct Letter(Subject Subject, PayloadEncoding Encoding, bool IsReplay, TimeSpan CameAt)
{
    /// <summary>A swarm's payloads would be a tenth of all that the garbage collector has to clear.</summary>
    private static readonly ArrayPool<byte> Paper = ArrayPool<byte>.Create(Payload.MaxBytes, maxArraysPerBucket: 256);

    /// <summary>What it counts for against a segment's limits.</summary>
    public int Bytes => Weigh(Text.Count);

    private ArraySegment<byte> Text { get; init; }

    /// <summary>A small message still takes time and room.</summary>
    public static int Weigh(long payloadBytes) => Math.Max(1024, (int)payloadBytes);

    /// <summary>The same with a copy of the payload. It must be opened or discarded, once.</summary>
    public Letter Enclosing(ReadOnlySequence<byte> payload)
    {
        var text = new ArraySegment<byte>(Paper.Rent((int)payload.Length), 0, (int)payload.Length);
        payload.CopyTo(text);
        return this with { Text = text };
    }

    /// <summary>Null if it is not what its subject says.</summary>
    public IMessage? Open()
    {
        IMessage? message = Subject switch
        {
            Subject.Telemetry => Payload.Unpack<Telemetry>(Text, Encoding),
            Subject.Symptoms => Payload.Unpack<Symptoms>(Text, Encoding),
            Subject.Result => Payload.Unpack<Result>(Text, Encoding),
            _ => Payload.Unpack<Presence>(Text, Encoding),
        };
        Discard();
        return message;
    }

    public void Discard() => Paper.Return(Text.Array!);
}
