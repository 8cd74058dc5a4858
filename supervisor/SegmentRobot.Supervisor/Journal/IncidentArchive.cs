using System.Data;
using Google.Protobuf;
using Microsoft.Data.Sqlite;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.V1;
using SegmentRobot.Supervisor.Records;

namespace SegmentRobot.Supervisor.Journal;

/// <summary>A robot's past, from a journal that a supervisor may be writing. Reading never holds it up.</summary>
/// <param name="Incidents">Each in its final state, oldest first.</param>
internal sealed record IncidentArchive(string Robot, double ServiceSeconds, IReadOnlyList<Incident> Incidents)
{
    private static readonly JsonParser Parser = new(JsonParser.Settings.Default.WithIgnoreUnknownFields(true));

    /// <param name="place">A data folder, or the journal's file.</param>
    /// <exception cref="InputException">There is no journal there that this program can read.</exception>
    public static List<IncidentArchive> Read(string place)
    {
        var path = Directory.Exists(place) ? Path.Combine(place, SqliteJournal.FileName) : place;
        if (!File.Exists(path))
        {
            throw new InputException($"There is no journal at {path}. Name the supervisor's --data folder.");
        }

        try
        {
            using var connection = Sqlite.ConnectWithoutTrace(path);
            if (Rows(connection, "PRAGMA application_id", row => row.GetInt64(0))[0] != JournalSchema.ApplicationId)
            {
                throw new InputException($"{path} is not a SegmentRobot journal. Name the supervisor's --data folder.");
            }

            if (Rows(connection, "PRAGMA user_version", row => row.GetInt64(0))[0] > JournalSchema.Version)
            {
                throw new InputException($"{path} is newer than this program. Install a newer SegmentRobot.");
            }

            var incidents = Rows(
                connection,
                "SELECT robot, event, max(sequence) FROM events WHERE incident IS NOT NULL "
                + "GROUP BY robot, incident ORDER BY robot, incident",
                row => (Robot: row.GetString(0), Parser.Parse<Event>(row.GetString(1)).Incident))
                .ToLookup(each => each.Robot, each => each.Incident);
            return Rows(
                connection,
                "SELECT robot, progress FROM progress WHERE robot <> '' ORDER BY robot",
                row => new IncidentArchive(
                    row.GetString(0),
                    Parser.Parse<Progress>(row.GetString(1)).ServiceSeconds,
                    [.. incidents[row.GetString(0)].OfType<Incident>()]));
        }
        catch (Exception error) when (error is SqliteException or IOException)
        {
            throw new InputException(
                $"{path} cannot be read as a journal ({error.Message.TrimEnd('.')}). "
                + "Check its permissions, or restore it.",
                error);
        }
    }

    private static List<T> Rows<T>(SqliteConnection connection, string sql, Func<IDataRecord, T> read)
    {
        using var command = new SqliteCommand(sql, connection);
        using var rows = command.ExecuteReader();
        return [.. rows.Cast<IDataRecord>().Select(read)];
    }
}
