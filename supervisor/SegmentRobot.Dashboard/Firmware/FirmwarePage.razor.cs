using Google.Protobuf;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using SegmentRobot.Avr.Flashing;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Robots;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Api;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Dashboard.Firmware;

/// <summary>Takes a HEX file from its check, through its correction, to the segments.</summary>
public sealed partial class FirmwarePage
{
    private readonly OrderedDictionary<string, FlashReport> _reports = [];
    private OpenedFile? _original;
    private OpenedFile? _file;
    private OpenedFile? _good;
    private string _crc = "";
    private string _segment = "";
    private bool _isFlashing;

    /// <summary>Counts the files chosen, so that a slow one cannot take the place of a later one.</summary>
    private int _chosen;

    [Inject]
    private Controls Controls { get; set; } = null!;

    // One segment first is the careful way to try an image.
    protected override void OnInitialized() => _segment = Sight.Robot.Segments[0].Name;

    private Task<bool> OpenAsync(InputFileChangeEventArgs choice)
    {
        var turn = ++_chosen;
        (_original, _file, _good, _crc) = (null, null, null, "");
        _reports.Clear();
        return choice.FileCount == 0 ? Task.FromResult(false) : TryAsync(async () =>
        {
            var file = await UploadAsync(choice);
            _file = _original = turn == _chosen ? file : _original;
            return $"{file.Hex.Name} is checked.";
        });
    }

    private Task<bool> OpenGoodAsync(InputFileChangeEventArgs choice)
    {
        _good = null;
        return choice.FileCount == 0 ? Task.FromResult(false) : TryAsync(async () =>
        {
            _good = await UploadAsync(choice);
            return $"{_good.Hex.Name} is taken as known to be good.";
        });
    }

    private Task<OpenedFile> UploadAsync(InputFileChangeEventArgs choice)
    {
        Person.As(Role.Engineer);
        return OpenedFile.ReadAsync(choice.File);
    }

    /// <summary>From the original: an earlier try may have recomputed the checksum that shows the damage.</summary>
    private Task<bool> CorrectAsync() => TryAsync(async () =>
    {
        var (original, good, crc) = (_original!, _good, _crc);
        var corrected = await Task.Run(() => original.Corrected(good, crc));
        _file = original == _original ? corrected : _file;
        return $"The copy has {Words.Count(corrected.Repair!.Changes.Length, "change")}.";
    });

    private async Task FlashAsync(FirmwareImage image)
    {
        if (!_isFlashing)
        {
            _isFlashing = true;
            _reports.Clear();
            await TryAsync(() => FollowAsync(new FlashRequest
            {
                Robot = Sight.Robot.Name,
                Segment = _segment,
                Image = ByteString.CopyFrom(image.Bytes.Span),
                Person = Person.As(Role.Engineer),
            }));
            _isFlashing = false;
        }
    }

    /// <summary>It follows to the end even if the page is left, so that the person still hears how it went.</summary>
    private async Task<string> FollowAsync(FlashRequest request)
    {
        await foreach (var report in Controls.FlashAsync(request, CancellationToken.None))
        {
            _reports[report.Segment] = report;
        }

        return _reports.Values.FirstOrDefault(report => report.State != "flashed") is { } failed
            ? throw new RefusalException($"{failed.Segment} is not flashed. {failed.Detail}")
            : $"Flashed and verified: {Words.Few([.. _reports.Keys])}.";
    }
}
