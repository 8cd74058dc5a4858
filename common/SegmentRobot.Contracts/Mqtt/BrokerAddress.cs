using SegmentRobot.Contracts.Tls;

namespace SegmentRobot.Contracts.Mqtt;

/// <summary>Where a broker is, and how to prove oneself to it.</summary>
internal sealed record BrokerAddress(string Host, int Port)
{
    public const string Form = "mqtt://HOST:PORT, or mqtts://HOST:PORT for TLS";

    private const int StandardPort = 1883;
    private const int StandardTlsPort = 8883;

    /// <summary>With these, the connection is over TLS. Without, the broker must be on this machine.</summary>
    public Credentials? Credentials { get; init; }

    /// <param name="credentials">Null if the client has none.</param>
    /// <param name="howToGiveThem">Such as "--site DIR".</param>
    /// <exception cref="InputException">
    /// It is no address, is on another machine and without TLS, or does not go with the credentials.
    /// </exception>
    public static BrokerAddress Parse(
        string text, Credentials? credentials = null, string howToGiveThem = "a site's certificates")
    {
        if (text.Contains('@'))
        {
            // Not quoted, since it may hold a password.
            throw new InputException($"A broker's address takes no user name or password. Write it as {Form}.");
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Scheme is not ("mqtt" or "mqtts")
            || uri.HostNameType is not (UriHostNameType.Dns or UriHostNameType.IPv4 or UriHostNameType.IPv6)
            || uri.Port == 0)
        {
            throw new InputException($"{Wording.Quote(text)} is not a broker's address. Write it as {Form}.");
        }

        var isTls = uri.Scheme == "mqtts";
        var port = uri.Port > 0 ? uri.Port : isTls ? StandardTlsPort : StandardPort;
        return (isTls, credentials) switch
        {
            (true, null) => throw new InputException(
                $"A broker at mqtts:// asks for a certificate. Give {howToGiveThem}, which 'segbot init' makes."),
            (false, not null) => throw new InputException(
                $"With {howToGiveThem}, MQTT always runs over TLS. Write the broker as mqtts://HOST:PORT."),
            (false, null) when !Loopback.Is(uri.DnsSafeHost) => throw new InputException(
                $"The broker {Wording.Quote(uri.Host)} is not on this machine, and mqtt:// has no TLS. " +
                $"Write mqtts://, and give {howToGiveThem}, which 'segbot init' makes."),
            _ => new BrokerAddress(uri.DnsSafeHost, port) { Credentials = credentials },
        };
    }

    public override string ToString() =>
        $"{(Credentials is null ? "mqtt" : "mqtts")}://{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";
}
