using System.Net.Sockets;
using System.Security.Authentication;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;
using SegmentRobot.Contracts.Mqtt;

namespace SegmentRobot.Controller.Hosting.Doctor;

internal static class BrokerCheck
{
    private const string Check = "broker";
    private const string Start = "Start 'segbot supervise'. It prints its broker's address when it is ready.";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static async Task<Finding> RunAsync(BrokerAddress broker)
    {
        // Under the controller's own client id, the broker would throw the controller out. With a certificate there is
        // no other id to be had, so the doctor asks to log in by a method that no broker has. Only a client whose
        // certificate has been accepted hears the answer, and no session is touched.
        var isTls = broker.Credentials is not null;
        var options = new MqttClientOptionsBuilder()
            .WithBroker(broker)
            .WithProtocolVersion(MqttProtocolVersion.V500)
            .WithClientId($"segbot-doctor.{Guid.NewGuid():N}")
            .Build();
        options.AuthenticationMethod = isTls ? "segbot-doctor" : null;
        using var client = new MqttClientFactory().CreateMqttClient();
        using var deadline = new CancellationTokenSource(Patience);
        try
        {
            var result = (await client.ConnectAsync(options, deadline.Token)).ResultCode;
            if (isTls && result == MqttClientConnectResultCode.BadAuthenticationMethod)
            {
                return Finding.Ok(Check, $"{broker} belongs to this site, and accepts this segment's certificate.");
            }

            if (result != MqttClientConnectResultCode.Success)
            {
                return Finding.Problem(
                    Check,
                    $"{broker} refuses the connection with {result}.",
                    isTls ? "See the broker's log." : "Let the broker accept MQTT 5 clients that have no password.");
            }

            await client.DisconnectAsync(cancellationToken: deadline.Token);
            return Finding.Ok(Check, $"{broker} accepts MQTT 5.");
        }
        catch (Exception error) when (error is MqttCommunicationException or OperationCanceledException)
        {
            return deadline.IsCancellationRequested
                ? Finding.Problem(Check, $"No broker answers at {broker} (no reply came).", Start)
                : Explain(broker, error.GetBaseException());
        }
    }

    private static Finding Explain(BrokerAddress broker, Exception error)
    {
        var cause = error.Message.TrimEnd('.');
        return error switch
        {
            _ when broker.Credentials is null || error is SocketException
            {
                SocketErrorCode: not (SocketError.ConnectionReset or SocketError.Shutdown),
            } => Finding.Problem(Check, $"No broker answers at {broker} ({cause}).", Start),
            AuthenticationException => Finding.Problem(
                Check,
                $"{broker} is not to be trusted: {cause}.",
                "Check that the supervisor runs with --site on the folder that this bundle came from."),
            _ => Finding.Problem(
                Check,
                $"{broker} hangs up on this segment ({cause}).",
                "See the broker's log. It may run without --site, lack this robot, or have revoked this certificate."),
        };
    }
}
