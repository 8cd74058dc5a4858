using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Mqtt;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Broker;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Supervisor.Hosting;

/// <summary>
/// The supervisor's ports: with TLS under a site, and else on loopback alone. Without TLS, one port cannot serve both
/// HTTP/1.1 and gRPC.
/// </summary>
internal sealed class Listeners
{
    private readonly SupervisorOptions _options;
    private readonly Drops _drops;
    private Doorkeeper? _doorkeeper;
    private ListenOptions[] _http = [];
    private ListenOptions[] _grpc = [];
    private ListenOptions[] _mqtt = [];

    /// <exception cref="InputException">See <see cref="Check"/>.</exception>
    public Listeners(SupervisorOptions options, Drops drops) => (_options, _drops) = (Check(options), drops);

    /// <summary>As this machine reaches it.</summary>
    public Uri Http => Local(_http);

    /// <inheritdoc cref="Http"/>
    public Uri Grpc => Local(_grpc);

    /// <summary>As this supervisor reaches it, with its credentials.</summary>
    public BrokerAddress Broker =>
        (_options.Broker ?? new BrokerAddress("127.0.0.1", _mqtt[0].IPEndPoint!.Port)) with
        {
            Credentials = _options.Site?.Credentials,
        };

    /// <summary>The broker's address, for other machines.</summary>
    public string AnnouncedBroker => _options is { Broker: null, IsSimulated: false }
        ? (Broker with { Host = AnnouncedHost, Port = _mqtt[^1].IPEndPoint!.Port }).ToString()
        : Broker.ToString();

    public Refusals Refusals { get; } = new();

    /// <summary>A name that the certificate holds, for the address that is listened on.</summary>
    private string AnnouncedHost => _options.Site is not { Hosts: var hosts } || hosts.Contains($"{_options.Listen}")
        ? $"{_options.Listen}"
        : IPAddress.IsLoopback(_options.Listen) ? "127.0.0.1" : hosts[0];

    /// <exception cref="InputException">An address is not loopback, and there is no site.</exception>
    public static SupervisorOptions Check(SupervisorOptions options) => options switch
    {
        { Site: not null } => options,
        _ when !IPAddress.IsLoopback(options.Listen) => throw new InputException(
            $"--listen {options.Listen} would let other machines in, which takes TLS and credentials. " +
            "Make a site with 'segbot init DIR', and add --site DIR."),
        { Broker.Host: var host } when !Loopback.Is(host) => throw new InputException(
            $"The broker {Wording.Quote(host)} is not on this machine, which takes TLS. Add --site DIR."),
        _ => options,
    };

    /// <summary>The supervisor is a client of its own ports, so 127.0.0.1 is always among the addresses.</summary>
    public static IPAddress[] AddressesFor(IPAddress listen) =>
        listen.Equals(IPAddress.Loopback) || listen.Equals(IPAddress.Any) || listen.Equals(IPAddress.IPv6Any)
            ? [listen]
            : [IPAddress.Loopback, listen];

    /// <summary><see cref="Http"/> or <see cref="Grpc"/>, for other machines.</summary>
    public Uri Announced(Uri local) =>
        new UriBuilder(local.Scheme, AnnouncedHost, (local == Http ? _http : _grpc)[^1].IPEndPoint!.Port).Uri;

    public void Configure(KestrelServerOptions kestrel)
    {
        // Without pings, a watcher that has vanished would hold its stream for ever.
        kestrel.Limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(10);
        _grpc = Listen(kestrel, _options.Listen, _options.GrpcPort, listen => Serve(listen, HttpProtocols.Http2));
        _http = Listen(kestrel, _options.Listen, _options.HttpPort, listen => Serve(listen, HttpProtocols.Http1));
        if (_options.Broker is null)
        {
            var port = new BrokerPort(DoorkeeperFrom(kestrel.ApplicationServices), _options.Site, _drops);

            // The site's real segments would take a demo for their supervisor, and obey what its robot is told.
            var address = _options.IsSimulated ? IPAddress.Loopback : _options.Listen;
            _mqtt = Listen(kestrel, address, _options.MqttPort, port.Configure);
        }
    }

    public Doorkeeper DoorkeeperFrom(IServiceProvider services) => _doorkeeper ??= new Doorkeeper(
        _options.Robots,
        _options.Site,
        services.GetService<BrokerLimits>() ?? BrokerLimits.Default,
        new RefusalLog(Refusals, services.GetRequiredService<ILoggerFactory>().CreateLogger<EmbeddedBroker>()),
        services.GetRequiredService<TimeProvider>());

    /// <exception cref="RefusalException">The port cannot be had. The message names the flag that moves it.</exception>
    public Socket Bind(EndPoint endPoint)
    {
        try
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(endPoint);
        }
        catch (SocketException error)
        {
            var (address, port) = (((IPEndPoint)endPoint).Address, ((IPEndPoint)endPoint).Port);
            if (error.SocketErrorCode is SocketError.AddressNotAvailable or SocketError.AddressFamilyNotSupported)
            {
                throw new RefusalException(
                    $"{address} is not an address of this machine. Give --listen one that is, or 0.0.0.0.", error);
            }

            var flag = port == _options.MqttPort && _options.Broker is null ? "--mqtt-port"
                : port == _options.HttpPort ? "--http-port"
                : "--grpc-port";
            var cause = error.SocketErrorCode == SocketError.AddressAlreadyInUse
                ? "is in use, perhaps by another segbot"
                : $"cannot be opened ({error.Message})";
            throw new RefusalException($"Port {port} {cause}. Free it, or choose another with {flag}.", error);
        }
    }

    private static ListenOptions[] Listen(
        KestrelServerOptions kestrel, IPAddress listen, int port, Action<ListenOptions> configure)
    {
        List<ListenOptions> opened = [];
        foreach (var address in AddressesFor(listen))
        {
            kestrel.Listen(address, port, opened.Add);
            configure(opened[^1]);
        }

        return [.. opened];
    }

    private Uri Local(ListenOptions[] port) =>
        new($"{(_options.Site is null ? "http" : "https")}://127.0.0.1:{port[0].IPEndPoint!.Port}");

    private void Serve(ListenOptions listen, HttpProtocols protocols)
    {
        listen.Protocols = protocols;
        listen.UseLobby();
        if (_options.Site is { } site)
        {
            listen.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = site.ServerCertificate });
        }
    }
}
