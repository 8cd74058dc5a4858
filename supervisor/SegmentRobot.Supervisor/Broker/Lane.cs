using System.Buffers;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>
/// Messages that wait to be decoded. Each segment has a box of its own, and the boxes take turns, a message at a time.
/// So however much one segment sends, it is ahead of another by one message at most.
/// </summary>
/// <param name="shedAfter">
/// Once the lane has been worked on for this long without coming to its end, a message that has waited as long gives
/// way to a newer one from its segment. A backlog that a stall has left is soon cleared, and loses nothing.
/// </param>
/// <param name="overflow">What such a message counts as, and one that is pushed out of a full box.</param>
internal sealed class Lane(TimeSpan shedAfter, Drop overflow, Drops drops)
{
    /// <summary>Some five seconds of a controller's JSON, as arrive at once after a stall of the network.</summary>
    public const int BoxBytes = 64 * 1024;

    /// <summary>
    /// About a hundred times what a controller sends, and a second of it may come at once. Decoding that much takes a
    /// few percent of a core.
    /// </summary>
    public const int MostBytesPerSecond = 1024 * 1024;

    /// <summary>Of a longer gap between two messages, the rest was a stall and not work.</summary>
    private static readonly TimeSpan LongestTurn = TimeSpan.FromMilliseconds(20);

    private readonly object _gate = new();
    private readonly Queue<Box> _turns = new();
    private TimeSpan _takenAt;
    private TimeSpan _busyFor;
    private bool _isAwaited;

    public void Post(Box box, Letter envelope, ReadOnlySequence<byte> payload)
    {
        lock (_gate)
        {
            if (!box.Affords(Letter.Weigh(payload.Length), envelope.CameAt))
            {
                drops.Count(Drop.Flood);
                return;
            }

            if (box.Count == 0)
            {
                _turns.Enqueue(box);
            }

            box.Add(envelope.Enclosing(payload));
            while (box.Bytes > BoxBytes)
            {
                box.Take().Discard();
                drops.Count(overflow);
            }

            if (_isAwaited)
            {
                Wake();
            }
        }
    }

    public (Box From, Letter Letter)? Take(TimeSpan now)
    {
        lock (_gate)
        {
            if (!_turns.TryDequeue(out var box))
            {
                return null;
            }

            _busyFor += now - _takenAt < LongestTurn ? now - _takenAt : LongestTurn;
            _takenAt = now;
            var letter = box.Take();
            while (box.Count > 0 && _busyFor >= shedAfter && now - letter.CameAt >= shedAfter)
            {
                letter.Discard();
                letter = box.Take();
                drops.Count(overflow);
            }

            if (box.Count > 0)
            {
                _turns.Enqueue(box);
            }

            _busyFor = _turns.Count == 0 ? TimeSpan.Zero : _busyFor;
            return (box, letter);
        }
    }

    /// <summary>How long the message whose turn is next has waited.</summary>
    public TimeSpan Wait(TimeSpan now)
    {
        lock (_gate)
        {
            return _turns.TryPeek(out var box) ? now - box.Oldest.CameAt : TimeSpan.Zero;
        }
    }

    /// <summary>Blocks while the lane is empty. Whoever cancels must then call <see cref="Wake"/>.</summary>
    public void Await(CancellationToken stopping)
    {
        lock (_gate)
        {
            while (_turns.Count == 0 && !stopping.IsCancellationRequested)
            {
                _isAwaited = true;
                Monitor.Wait(_gate);
            }
        }
    }

    public void Wake()
    {
        lock (_gate)
        {
            _isAwaited = false;
            Monitor.Pulse(_gate);
        }
    }

    /// <summary>One segment's place in one lane, which guards it.</summary>
    internal sealed class Box(RobotHost host, int segment)
    {
        private readonly Queue<Letter> _letters = new();
        private double _spentBytes;
        private TimeSpan _spentAt;

        public RobotHost Host => host;

        public int Segment => segment;

        public int Count => _letters.Count;

        public int Bytes { get; private set; }

        public Letter Oldest => _letters.Peek();

        public bool Affords(int bytes, TimeSpan now)
        {
            var earned = (now - _spentAt).TotalSeconds * MostBytesPerSecond;
            (_spentBytes, _spentAt) = (Math.Max(0, _spentBytes - earned), now);
            var affords = _spentBytes + bytes <= MostBytesPerSecond;
            _spentBytes += affords ? bytes : 0;
            return affords;
        }

        public void Add(Letter letter)
        {
            _letters.Enqueue(letter);
            Bytes += letter.Bytes;
        }

        public Letter Take()
        {
            Bytes -= Oldest.Bytes;
            return _letters.Dequeue();
        }
    }
}
