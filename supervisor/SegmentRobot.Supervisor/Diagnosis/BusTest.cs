using SegmentRobot.Contracts.Robots;
using SegmentRobot.Degradation.Configurations;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Segments;
using Answer = SegmentRobot.Contracts.V1.Result.Types.Answer;
using Echo = SegmentRobot.Contracts.V1.Result.Types.Echo;

namespace SegmentRobot.Supervisor.Diagnosis;

/// <summary>Finds why an ATmega is silent: its master's port, its firmware, or the chip.</summary>
internal sealed class BusTest(RobotDefinition robot, Ledger ledger, Chain chain, Requests requests, Glitches glitches)
{
    public async Task<IReadOnlyList<Finding>> RunAsync(int segment)
    {
        var master = chain.MasterOf(segment)!.Value;
        var isOwn = master == segment;
        var port = PortOf(segment);
        var mcu = new Component(segment, Part.Mcu);
        var first = await AskAsync(segment, master);
        switch (first)
        {
            case { Answer: Answer.Application, NeededReset: true, Echo: not Echo.Spoilt }:
                return [glitches.In(mcu, "it hung until it was reset")];
            case { Answer: Answer.Application }:
                return [glitches.In(port, "the ATmega's replies were lost")];
            case { Answer: Answer.Bootloader }:
                return [Firmware(segment)];
        }

        // Only an ATmega that works can be reached by its guardian, so the guardian is the one to tell.
        if (isOwn && ledger.Condition.StandbyOf(robot, segment) is { } guardian && chain.Links[guardian].IsFresh)
        {
            var link = new Finding(port, $"the ATmega answers {robot.Segments[guardian].Name}'s Pi and not its own");
            var second = await AskAsync(segment, guardian);

            // A port that hears itself may only have asked at a bad moment.
            if (second.Answer == Answer.Application && first.Echo == Echo.Clean
                && (await requests.RunAsync(Errand.Examine(segment, master))).Answer == Answer.Application)
            {
                return [glitches.In(port, "the ATmega's replies were lost for a moment")];
            }

            if (second.Answer is Answer.Application or Answer.Bootloader)
            {
                return second.Answer == Answer.Application ? [link] : [link, Firmware(segment)];
            }

            // The chip is to blame only if a port that hears itself gets no answer.
            IEnumerable<Finding> ports =
            [
                .. first.Echo == Echo.Spoilt ? [Deaf(port)] : Array.Empty<Finding>(),
                .. second.Echo == Echo.Spoilt ? [Deaf(port with { Part = Part.StandbyLink })] : Array.Empty<Finding>(),
            ];
            return first.Echo == Echo.Spoilt && second.Echo != Echo.Clean
                ? [.. ports]
                : [.. ports, new Finding(mcu, "it answers neither its Pi nor its guardian, even after a reset")];
        }

        if (first.Echo == Echo.Spoilt)
        {
            return [Deaf(port)];
        }

        // A port that has just been put to use is likelier to have been dead all along than the chip is to die now.
        var isUntried = !isOwn && first.Echo != Echo.Clean
            && ledger.Episode?.Before.Configuration.Segments[segment].Control is not (null or Control.Adopted);
        return
        [
            new Finding(
                isUntried ? port : mcu, "the ATmega is silent, and no second port can tell the chip from the link")
            {
                IsProvisional = true,
            },
        ];
    }

    /// <summary>Judges only the port of the segment's master, and takes the time to catch one that is noisy.</summary>
    public async Task<Finding?> TestPortAsync(int segment)
    {
        var port = PortOf(segment);
        var result = await requests.RunAsync(Errand.Examine(segment, chain.MasterOf(segment)!.Value, thorough: true));
        return result.Echo == Echo.Spoilt
            ? Deaf(port)
            : (await RunAsync(segment)).FirstOrDefault(each => each.Component == port);
    }

    public static Finding Deaf(Component port) => new(port, "it does not hear its own frames as it sent them");

    private Component PortOf(int segment) =>
        new(segment, chain.MasterOf(segment) == segment ? Part.Link : Part.StandbyLink);

    private Finding Firmware(int segment)
    {
        var firmware = new Component(segment, Part.Firmware);
        return ledger.SelfRepairs.GetValueOrDefault(robot.NameOf(firmware)) < Reconfiguration.Repairs.MostSelfRepairs
            ? new Finding(firmware, "only the bootloader answers, so the image is damaged")
            : new Finding(
                new Component(segment, Part.Mcu),
                $"its image is damaged again, after {Reconfiguration.Repairs.MostSelfRepairs} reflashes");
    }

    private Task<Contracts.V1.Result> AskAsync(int segment, int pi) =>
        requests.RunAsync(Errand.Examine(segment, pi, resetIfSilent: pi == segment));
}
