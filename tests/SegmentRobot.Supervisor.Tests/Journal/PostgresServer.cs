using System.Diagnostics;
using System.Net.NetworkInformation;
using Npgsql;

namespace SegmentRobot.Tests;

/// <summary>A real PostgreSQL in a scratch folder, on a free loopback port. It ends with the tests.</summary>
public sealed class PostgresServer : IAsyncLifetime
{
    /// <summary>The one user who has to give a password.</summary>
    public const string GuardedUser = "guarded";

    private static int LastPort = 12_000 + (Environment.ProcessId % 7_000);

    private readonly string _folder = Directory.CreateTempSubdirectory("segbot-postgres-").FullName;
    private Process? _process;
    private int _databases;

    public int Port { get; private set; }

    private string Data => Path.Combine(_folder, "data");

    private string LogFile => Path.Combine(_folder, "log");

    public static async Task<PostgresServer> StartAsync()
    {
        var server = new PostgresServer();
        await server.InitializeAsync();
        return server;
    }

    public async Task InitializeAsync()
    {
        if (Environment.IsPrivilegedProcess)
        {
            using var chown = Process.Start("chown", ["nobody", _folder]);
            await chown.WaitForExitAsync();
        }

        using var initdb = Shell($"{Program("initdb")} -D data -U segbot -E UTF8 --locale=C --no-sync >log 2>&1");
        await initdb.WaitForExitAsync();
        Assert.True(initdb.ExitCode == 0, await File.ReadAllTextAsync(LogFile));
        await File.WriteAllTextAsync(
            Path.Combine(Data, "pg_hba.conf"),
            $"host all {GuardedUser} 127.0.0.0/8 scram-sha-256\nhost all all 127.0.0.0/8 trust\n");

        // Below the ports that the system hands out, so that nothing is given this one during a restart.
        var taken = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Select(each => each.Port);
        Port = Enumerable.Range(0, 900).Select(_ => Interlocked.Increment(ref LastPort)).Except(taken).First();
        await RunAsync();
    }

    /// <summary>
    /// It is set to acknowledge commits before it writes them, and to write late. So whatever the supervisor does not
    /// itself make durable is lost in <see cref="CrashAsync"/>.
    /// </summary>
    public async Task RunAsync()
    {
        _process = Shell(
            $"{Program("postgres")} -D data -p {Port} -h 127.0.0.1 -k '' -c shared_buffers=16MB -c fsync=off " +
            "-c synchronous_commit=off -c wal_writer_delay=10s >>log 2>&1 & read _; kill -QUIT $!; wait");
        await Wait.UntilAsync(Answers, () => $"PostgreSQL to start:\n{File.ReadAllText(LogFile)}");
    }

    /// <summary>Ends it with no checkpoint and no word to its clients.</summary>
    public async Task CrashAsync()
    {
        using var process = Interlocked.Exchange(ref _process, null);
        process?.StandardInput.Close();
        await (process?.WaitForExitAsync() ?? Task.CompletedTask);
    }

    /// <summary>Has it offer TLS from now on.</summary>
    public async Task UseCertificateAsync(string certificatePem, string keyPem)
    {
        using var write = Shell("umask 077; cat >data/server.key; cp data/server.key data/server.crt");
        await write.StandardInput.WriteAsync($"{certificatePem}\n{keyPem}\n");
        write.StandardInput.Close();
        await write.WaitForExitAsync();
        Sql("postgres", "ALTER SYSTEM SET ssl = on");
        Sql("postgres", "SELECT pg_reload_conf()");
        await Wait.UntilAsync(() => Sql("postgres", "SHOW ssl") is "on", () => "TLS to be on");
    }

    /// <summary>Returns the name of a new, empty database.</summary>
    public string Create(string settings = "")
    {
        var name = $"test{Interlocked.Increment(ref _databases)}";
        Sql("postgres", $"CREATE DATABASE {name} {settings}");
        return name;
    }

    public string Url(string database, string user = "segbot") => $"postgresql://{user}@127.0.0.1:{Port}/{database}";

    public NpgsqlConnection Connect(string database)
    {
        var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={Port};Username=segbot;Database={database};Search Path=segbot;Pooling=false;" +
            "GSS Encryption Mode=Disable;SSL Mode=Disable;Options=-c synchronous_commit=on");
        connection.Open();
        return connection;
    }

    public object? Sql(string database, string sql)
    {
        using var connection = Connect(database);
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }

    public async Task DisposeAsync()
    {
        await CrashAsync();
        Directory.Delete(_folder, recursive: true);
    }

    /// <summary>Debian keeps these out of the PATH.</summary>
    private static string Program(string name) =>
        (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
        .Select(version => Path.Combine(version, "bin", name)).Where(File.Exists).Max() ?? name;

    /// <summary>PostgreSQL will not run as root.</summary>
    private Process Shell(string script)
    {
        string[] asNobody = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"];
        string[] command = [.. Environment.IsPrivilegedProcess ? asNobody : [], "sh", "-c", script];
        var start = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = _folder };
        start.RedirectStandardInput = true;
        return Process.Start(start)!;
    }

    private bool Answers()
    {
        try
        {
            return Sql("postgres", "SELECT 1") is 1;
        }
        catch (NpgsqlException)
        {
            return false;
        }
    }
}
