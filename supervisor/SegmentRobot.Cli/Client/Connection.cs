using System.CommandLine;
using System.Net.Security;
using Grpc.Core;
using Grpc.Net.Client;
using SegmentRobot.Cli.Access;
using SegmentRobot.Cli.Framework;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Contracts.V1;

namespace SegmentRobot.Cli.Client;

/// <summary>A client's line to the supervisor. Nothing is opened before the first call needs it.</summary>
internal sealed class Connection : IDisposable
{
    /// <summary>
    /// A supervisor that stalls for a moment is waited for. The robot does not wait: its leases see to that.
    /// </summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private static readonly Option<string> RobotOption = new("--robot")
    {
        Description = "Which robot, where there are several.",
        HelpName = "NAME",
    };

    private readonly List<IDisposable> _channels = [];
    private readonly Destination _destination;
    private readonly Lazy<OwnerFollower> _invoker;

    /// <summary>To a supervisor with no site.</summary>
    public Connection(Uri server, string robot)
        : this(new Destination(server), robot)
    {
    }

    public Connection(Destination destination, string robot)
    {
        (_destination, Robot) = (destination, robot);
        _invoker = new(() => new OwnerFollower(Server, Open));
    }

    /// <summary>The name that goes into the journal. A site puts the token's name in its place.</summary>
    public static string Person => $"{Environment.UserName}@{Environment.MachineName}";

    public static CallOptions Soon => new(deadline: DateTime.UtcNow + Patience);

    /// <summary>Empty for the only robot, or for all.</summary>
    public string Robot { get; }

    public Uri Server => _destination.Server;

    /// <summary>What is sent as the bearer token. There is none unless <see cref="Server"/> has TLS.</summary>
    public string? Token => _destination.Token;

    public CallInvoker Invoker => _invoker.Value;

    public Supervision.SupervisionClient Supervisor => new(Invoker);

    public Annunciator.AnnunciatorClient Annunciator => new(Invoker);

    public Injection.InjectionClient Injection => new(Invoker);

    /// <summary>The robot's owner, once <see cref="Server"/> has sent us on to it.</summary>
    private Uri? Owner => _invoker is { IsValueCreated: true, Value.Server: var now } && now != Server ? now : null;

    /// <summary>Makes a command that talks to the supervisor.</summary>
    public static Command Command(Command command, Func<Call, Connection, Task<Exit>> action)
    {
        Destination.AddOptions(command);
        command.Options.Add(RobotOption);
        return command.Does(async call =>
        {
            var destination = Destination.Of(call);
            using var connection = new Connection(destination, call.Get(RobotOption) ?? "");
            try
            {
                return await action(call, connection);
            }
            catch (RpcException error) when (!call.Interrupted.IsCancellationRequested)
            {
                return Trouble.Explain(error, destination, connection.Owner);
            }
        });
    }

    /// <summary>For a command that has made its own connection.</summary>
    public static Exit Explain(RpcException error, Call call) => Trouble.Explain(error, Destination.Of(call));

    /// <summary>Trusts the site's CA alone, if one is known.</summary>
    public SslClientAuthenticationOptions Tls() =>
        _destination.AuthorityFile is { } file ? Trust.Load(file).ClientOptions() : new();

    public void Dispose()
    {
        lock (_channels)
        {
            _channels.ForEach(channel => channel.Dispose());
        }
    }

    /// <summary>A line to any supervisor of the site, with the same credentials and under the same rules.</summary>
    private CallInvoker Open(Uri server)
    {
        _destination.Permit(server);

        // A proxy that is set for the web has no business between an operator and a robot.
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            AllowAutoRedirect = false,
            KeepAlivePingDelay = Patience,
        };
        var options = new GrpcChannelOptions
        {
            HttpHandler = handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = null,
        };
        if (server.Scheme == Uri.UriSchemeHttps)
        {
            handler.SslOptions = Tls();
            options.Credentials = Token is null
                ? null
                : ChannelCredentials.Create(ChannelCredentials.SecureSsl, CallCredentials.FromInterceptor(SignAsync));
        }

        var channel = GrpcChannel.ForAddress(server, options);
        lock (_channels)
        {
            _channels.Add(channel);
        }

        return channel.CreateCallInvoker();
    }

    private Task SignAsync(AuthInterceptorContext context, Metadata headers)
    {
        headers.Add("authorization", $"Bearer {Token}");
        return Task.CompletedTask;
    }
}
