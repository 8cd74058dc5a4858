using System.Net;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Reflection.V1Alpha;

namespace SegmentRobot.EndToEnd.Tests.Serving;

public sealed class SuperviseTests
{
    [Fact]
    public async Task With_several_robots_a_command_names_one_and_a_bare_stop_stops_them_all()
    {
        using var station = await Station.StartAsync("supervise", Repository.RobotFile(2), Repository.RobotFile(8));
        var robots = (await station.StatusAsync()).Robots;
        Assert.Equal(["cable-layer-2", "cable-layer-8"], robots.Select(robot => robot.Name));
        Assert.All(robots.SelectMany(robot => robot.Components), part => Assert.Equal("stale", part.Health));

        (await station.RunAsync(Jobs.Lay(1))).Complained(2, "--robot: cable-layer-2, cable-layer-8");
        (await station.RunAsync("inject", "head.pi", "dead", "--robot", "cable-layer-2"))
            .Complained(1, "bench jumper of head is not set");
        Printed.InOrder(await station.DoAsync("stop"), "cable-layer-2 is stopped", "cable-layer-8 is stopped");
        await station.DoAsync("resume", "--robot", "cable-layer-8");
        await station.Process.LineAsync("resumes. The robot waits for a command.");

        Assert.Equal(["latched", "idle"], (await station.StatusAsync()).Robots.Select(robot => robot.State));
        var one = (await station.RunAsync("status", "--robot", "cable-layer-8", "--json")).Json()["robots"]!.AsArray();
        Assert.Equal("cable-layer-8", (string)Assert.Single(one)!["name"]!);

        var resume = (await station.EventsAsync()).Single(entry => entry.Kind == "resume").Sequence;
        using var resumed = station.Start("watch", "--after", $"{resume - 1}", "--json");
        var first = Update.Parser.ParseJson(await resumed.LineAsync("\"event\"")).Event;
        Assert.Equal((resume, "resume", "cable-layer-8"), (first.Sequence, first.Kind, first.Robot));
        using var piped = new Child(
            "sh", "-c", $"dotnet '{Segbot.Program}' watch --json --server {station.Grpc} | head -1");
        Assert.Empty((await piped.EndAsync()).Errors);
    }

    [Fact]
    public async Task Stock_tools_can_find_the_services_and_check_their_health_and_only_on_loopback()
    {
        using var station = await Station.StartAsync("supervise", "cable-layer-3");

        await Wait.UntilAsync(async () => await station.HealthAsync() == HttpStatusCode.OK, station.ToString);
        foreach (var service in (string[])["", "segbot.v1.Supervision"])
        {
            var health = await new Health.HealthClient(station.Channel).CheckAsync(new() { Service = service });
            Assert.Equal(HealthCheckResponse.Types.ServingStatus.Serving, health.Status);
        }

        using var reflection = new ServerReflection.ServerReflectionClient(station.Channel).ServerReflectionInfo();
        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.RequestStream.WriteAsync(new() { FileContainingSymbol = "segbot.v1.Supervision" });
        await reflection.RequestStream.CompleteAsync();
        var answers = await reflection.ResponseStream.ReadAllAsync().ToListAsync();
        Assert.Contains("segbot.v1.Supervision", answers[0].ListServicesResponse.Service.Select(each => each.Name));
        Assert.Contains(
            Supervision.Descriptor.File.SerializedData, answers[1].FileDescriptorResponse.FileDescriptorProto);

        int[] ports = [station.Http.Port, new Uri(station.Grpc).Port, station.Mqtt.Port];
        Assert.Equal(ports.Select(port => $"0100007F:{port:X4}").Order(), ListeningOf(station.Process).Order());
    }

    /// <summary>The TCP addresses that a process listens on, as Linux writes them: 0100007F is 127.0.0.1.</summary>
    private static IEnumerable<string> ListeningOf(Child process)
    {
        var open = new DirectoryInfo($"/proc/{process.Id}/fd").GetFiles().Select(file => file.LinkTarget).ToHashSet();
        return from table in Directory.GetFiles($"/proc/{process.Id}/net", "tcp*")
               from line in File.ReadAllLines(table).Skip(1)
               let fields = line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
               where fields[3] == "0A" && open.Contains($"socket:[{fields[9]}]")
               select fields[1];
    }
}
