using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Supervisor.Hosting;

namespace SegmentRobot.Cli.Tests.Exporting;

/// <summary>A data folder with the kept journal of version 0.1.0 in it, and room for other files beside it.</summary>
internal sealed class KeptData : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    public KeptData()
    {
        Directory.CreateDirectory(Folder);
        File.Copy(Repository.PathOf("tests/SegmentRobot.Supervisor.Tests/Journal/schema-2.db"), Journal);
    }

    public string Folder => PathOf("data");

    public string Journal => PathOf("data/journal.db");

    /// <summary>Every file and its content, but for the locks, which hold nothing of a journal.</summary>
    public IEnumerable<string> Fingerprint =>
    [
        .. from path in Directory.GetFiles(_scratch.Root, "*", SearchOption.AllDirectories).Order()
           where Path.GetFileName(path) is not ("lock" or "journal.db-shm")
           select $"{path} {Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(path)))}",
    ];

    public string PathOf(string name) => _scratch.PathOf(name);

    public Task<SupervisorServer> SuperviseAsync(params RobotDefinition[] others) => SupervisorServer.StartAsync(
        new([RobotFile.Load(Repository.RobotFile(3)), .. others], Folder, null, 0, 0, 0), NullLoggerFactory.Instance);

    /// <param name="crashes">The change is left in the write-ahead log, as by a program that was killed.</param>
    public void Sql(string sql, bool crashes = false)
    {
        byte[] file, log;
        using (var connection = new SqliteConnection($"Data Source={Journal};Pooling=False"))
        {
            connection.Open();
            using var command = new SqliteCommand(sql, connection);
            command.ExecuteNonQuery();
            (file, log) = (File.ReadAllBytes(Journal), File.ReadAllBytes($"{Journal}-wal"));
        }

        if (crashes)
        {
            File.WriteAllBytes(Journal, file);
            File.WriteAllBytes($"{Journal}-wal", log);
        }
    }

    public void Dispose() => _scratch.Dispose();
}
