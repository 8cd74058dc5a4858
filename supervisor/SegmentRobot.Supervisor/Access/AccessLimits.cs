namespace SegmentRobot.Supervisor.Access;

/// <summary>So many at once, and then so many more in each period.</summary>
internal sealed record Rate(int Burst, int Refill, TimeSpan Period);

/// <summary>What a site puts up with. None of it applies to a stop, or to renewing or releasing a lease.</summary>
internal sealed record AccessLimits
{
    /// <summary>The largest request is a firmware image, and an ATmega32 has 32 KiB of flash.</summary>
    public const int RequestBytes = 128 * 1024;

    /// <summary>For each person. A script that polls 20 times a second uses a fifth of it.</summary>
    public Rate Requests { get; init; } = new(400, 10, TimeSpan.FromMilliseconds(100));

    /// <summary>For each address. Tokens cannot be guessed; this keeps the log short and the refusals cheap.</summary>
    public Rate FailedSignIns { get; init; } = new(10, 1, TimeSpan.FromSeconds(6));

    /// <summary>
    /// For each person: streams, open pages and calls not yet answered. It is well below the 100 streams of an HTTP/2
    /// connection, past which a client would hold a stop back in its own queue.
    /// </summary>
    public int CallsInProgress { get; init; } = 32;

    /// <summary>For each person. A browser opens up to six, and one more for each tab.</summary>
    public int Connections { get; init; } = 64;

    /// <summary>In all: those that have yet to show a token.</summary>
    public int AnonymousConnections { get; init; } = 256;

    /// <summary>For each person.</summary>
    public int Browsers { get; init; } = 16;

    /// <summary>A working week, so that nobody is asked for a token in the middle of a shift.</summary>
    public TimeSpan SignedInFor { get; init; } = TimeSpan.FromDays(7);
}
