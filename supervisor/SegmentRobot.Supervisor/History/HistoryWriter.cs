using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Status;

namespace SegmentRobot.Supervisor.History;

/// <summary>
/// Gathers history and writes it a batch at a time. It owns no thread and no clock. What cannot be written is dropped,
/// and shows as a gap.
/// </summary>
internal sealed class HistoryWriter(HistoryFolder folder) : IDisposable
{
    /// <summary>A wall clock that is set back by less than this is waited for. By more, it starts a new file.</summary>
    private const long LongestStepBackMs = 2000;

    private const long RetryAfterMs = 5000;

    private readonly HistoryBatch _batch = new([], []);
    private readonly Dictionary<string, Tape> _tapes = [];
    private (string Path, HistoryFile File)? _open;
    private long? _firstMs;
    private long _nowMs;
    private long? _failedMs;

    /// <summary>Why history is not being stored, while it is not.</summary>
    public string? Problem { get; private set; }

    public void Hear(long timeMs, RobotDefinition robot, int controller, Telemetry telemetry)
    {
        Advance(timeMs);
        TapeOf(robot).Hear(_nowMs, controller, telemetry);
    }

    public void See(long timeMs, Snapshot snapshot, Func<Snapshot, RobotStatus> describe)
    {
        Advance(timeMs);
        TapeOf(snapshot.Robot).See(_nowMs, snapshot, describe);
    }

    public void Flush()
    {
        if (_firstMs is not { } firstMs)
        {
            return;
        }

        try
        {
            if (_failedMs is { } failedMs && Math.Abs(_nowMs - failedMs) < RetryAfterMs)
            {
                Restart();
            }
            else if (folder.Trim(_nowMs, _open?.Path))
            {
                Write(new TimeRange(firstMs, _nowMs));
            }
            else
            {
                Fail($"less than {HistoryLimits.ReserveBytes / HistoryLimits.BytesPerMegabyte} MB of the disk is free");
            }
        }
        catch (Exception error) when (error is SqliteException or IOException or UnauthorizedAccessException)
        {
            Fail(error.Message.TrimEnd('.'));
        }

        _batch.Clear();
    }

    public void Dispose() => Close();

    private void Advance(long timeMs)
    {
        if (timeMs < _nowMs - LongestStepBackMs)
        {
            Flush();
            Restart();
            _nowMs = timeMs;
        }

        _nowMs = Math.Max(_nowMs, timeMs);
        _firstMs ??= _nowMs;
    }

    private Tape TapeOf(RobotDefinition robot) =>
        _tapes.TryGetValue(robot.Name, out var tape) ? tape : _tapes[robot.Name] = new Tape(robot, _batch);

    private void Write(TimeRange span)
    {
        if (_open is { Path: var shed } && !folder.Has(shed))
        {
            Fail("the journal needed its room on the disk");
            folder.Remove(shed);
            return;
        }

        var path = _open?.Path ?? folder.Add();
        try
        {
            var file = (_open ??= (path, HistoryFile.Create(path))).File;
            file.Append(_batch, span);
            folder.Extend(path, span);
            (Problem, _failedMs) = (null, null);
            if (file.Bytes >= folder.Limits.FileBytes
                || span.LastMs - span.FirstMs >= folder.Limits.FileAge.TotalMilliseconds)
            {
                Close();
            }
        }
        catch (SqliteException) when (folder.Volumes.Contains(new Volume(path, Span: null)))
        {
            Close();
            folder.Remove(path);
            throw;
        }
    }

    private void Fail(string problem)
    {
        (Problem, _failedMs) = (problem, _nowMs);
        Restart();
    }

    /// <summary>What comes next does not follow on from what is stored.</summary>
    private void Restart()
    {
        Close();
        _tapes.Clear();
    }

    private void Close()
    {
        _open?.File.Dispose();
        (_open, _firstMs) = (null, null);
        foreach (var tape in _tapes.Values)
        {
            tape.Cut();
        }
    }
}
