using Microsoft.AspNetCore.Components;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Dashboard.Robots;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Dashboard.Alarms;

/// <summary>One alarm, with what a person can do about it.</summary>
public sealed partial class AlarmCard
{
    private static readonly int[] ShelfMinutes = [5, 15, 60, 240, 720];

    private Form? _form;
    private string _note = "";
    private int _minutes = 15;
    private ElementReference _heading;
    private ElementReference _field;
    private bool _wantsFocus;

    private enum Form
    {
        Note,
        Shelve,
        Repair,
    }

    [Parameter]
    [EditorRequired]
    public Alarm Alarm { get; set; } = null!;

    /// <summary>Has the list put in order before the keyboard comes back, since a card that moves loses it.</summary>
    [Parameter]
    public EventCallback Changed { get; set; }

    private string Operator => Person.As(Role.Operator);

    private bool IsBarred => Person.IsBelow(Role.Operator);

    private string Again => $", {Alarm.Occurrences} times in all{(Alarm.Chattering ? "; it comes and goes" : "")}";

    // The button that was pressed has gone, and the keyboard would be left at the top of the page.
    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (_wantsFocus)
        {
            _wantsFocus = false;
            await (_form is null ? _heading : _field).FocusAsync(preventScroll: _form is null);
        }
    }

    private static string Verb(Form form) =>
        form switch { Form.Note => "Save the note", Form.Shelve => "Shelve", _ => "Record the repair" };

    private void Open(Form? form) => (_form, _wantsFocus) = (form, true);

    private Task AcknowledgeAsync() =>
        ActAsync(() => Desk.AcknowledgeAsync(Alarm.AcknowledgementBy(Operator)), "The alarm is acknowledged.");

    private Task UnshelveAsync() => ActAsync(
        () => Desk.UnshelveAsync(new() { Robot = Alarm.Robot, Id = Alarm.Id, Person = Operator }),
        "The alarm is off the shelf.");

    private Task SubmitAsync() => _form switch
    {
        Form.Note => ActAsync(
            () => Desk.AnnotateAsync(new() { Robot = Alarm.Robot, Id = Alarm.Id, Person = Operator, Text = _note }),
            "The note is in the journal."),
        Form.Shelve => ActAsync(
            () => Desk.ShelveAsync(
                new() { Robot = Alarm.Robot, Id = Alarm.Id, Person = Operator, Seconds = 60 * _minutes }),
            $"The alarm is shelved for {Words.Duration(60 * _minutes)}."),
        Form.Repair => ActAsync(async () => (await Controls.RepairAsync(
            new() { Robot = Alarm.Robot, Component = Alarm.Component, Person = Operator },
            CancellationToken.None)).Text),
        _ => Task.CompletedTask,
    };

    private Task ActAsync(Func<Task<Alarm>> action, string receipt) => ActAsync(async () =>
    {
        await action();
        return receipt;
    });

    /// <summary>The form closes at once, so that a second press does nothing. A refusal brings it back.</summary>
    private async Task ActAsync(Func<Task<string>> action)
    {
        (var form, _form) = (_form, null);
        var isDone = await Notices.TryAsync(action);
        _note = isDone && form == Form.Note ? "" : _note;
        await Changed.InvokeAsync();
        Open(_form ?? (isDone ? null : form));
    }
}
