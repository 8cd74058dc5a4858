using System.Net.Security;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using MQTTnet;
using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>The one way by which our clients reach a broker: over TLS, or else on loopback.</summary>
internal static class BrokerConnection
{
    /// <exception cref="InputException">The broker is on another machine, and there are no credentials.</exception>
    public static MqttClientOptionsBuilder WithBroker(this MqttClientOptionsBuilder options, BrokerAddress broker)
    {
        options.WithTcpServer(broker.Host, broker.Port);
        if (broker.Credentials is not { } credentials)
        {
            return Loopback.Is(broker.Host)
                ? options
                : throw new InputException($"{broker} is not on this machine, and is reached only over TLS.");
        }

        return options.WithTlsOptions(tls => tls
            .UseTls()
            .WithTargetHost(broker.Host)
            .WithTrustChain(new X509Certificate2Collection(credentials.Trust.Authority))
            .WithRevocationMode(X509RevocationMode.NoCheck)
            .WithClientCertificates(new X509Certificate2Collection(credentials.Certificate))
            .WithCertificateValidationHandler(server => Accept(server.SslPolicyErrors, broker.Host)));
    }

    // Throws where it could answer no, so that the log gives the cause.
    private static bool Accept(SslPolicyErrors errors, string host) => errors switch
    {
        SslPolicyErrors.None => true,
        SslPolicyErrors.RemoteCertificateNameMismatch => throw new AuthenticationException(
            $"the broker's certificate does not name {host}; add it with 'segbot init --host'"),
        _ => throw new AuthenticationException("the broker's certificate is not that of this site's supervisor"),
    };
}
