using System.Net;
using SegmentRobot.Contracts.Campaigns;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.History;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>How a supervisor is to run. A port of 0 takes any that is free.</summary>
/// <param name="Broker">An external broker, or null to run the embedded one on <paramref name="MqttPort"/>.</param>
internal sealed record SupervisorOptions(
    IReadOnlyList<RobotDefinition> Robots,
    string DataFolder,
    BrokerAddress? Broker,
    int HttpPort,
    int GrpcPort,
    int MqttPort)
{
    public const int DefaultHttpPort = 5080;
    public const int DefaultGrpcPort = 5081;

    /// <summary>Not 1883, which Debian's Mosquitto takes as soon as it is installed.</summary>
    public const int DefaultMqttPort = 11883;

    /// <summary>
    /// On a simulated robot, this does the mending that a person would have done before recording a repair.
    /// </summary>
    public Action<RobotDefinition, Component>? Mend { get; init; }

    public bool IsSimulated => Mend is not null;

    /// <summary>With a site, every port takes TLS and asks for credentials. With none, all are on loopback.</summary>
    public Site? Site { get; init; }

    /// <summary>Where to listen besides 127.0.0.1. Only loopback will do without a <see cref="Site"/>.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>Null for a supervisor on its own, with its journal in the data folder.</summary>
    public Ownership.FleetOptions? Fleet { get; init; }

    public HistoryLimits History { get; init; } = HistoryLimits.Default;

    /// <summary>Gives the prognosis its coverage and its time to recover.</summary>
    public CampaignSummary? Campaign { get; init; }
}
