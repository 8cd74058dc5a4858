using System.ComponentModel;
using System.Diagnostics;
using System.Runtime.InteropServices;
using SegmentRobot.Tests;

namespace SegmentRobot.Benchmarks.Rows;

/// <summary>What a figure was measured on, without which it says nothing.</summary>
internal static class Machine
{
    public static IEnumerable<string> Describe()
    {
        var gigabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / (double)(1L << 30);
        yield return $"Machine:   {Processor()}, {RuntimeInformation.ProcessArchitecture}, "
            + $"{Environment.ProcessorCount} cores, {gigabytes:F0} GB; {RuntimeInformation.OSDescription}";
        yield return $"Toolchain: {RuntimeInformation.FrameworkDescription}, SDK {Ask("dotnet", "--version")}, "
            + $"avr-gcc {Ask("avr-gcc", "-dumpversion")}";
        yield return $"Source:    {Ask("git", "-C", Repository.PathOf("."), "describe", "--always", "--dirty")}";
        yield return $"Load:      {File.ReadAllText("/proc/loadavg").Split(' ')[1]} over the last five minutes";
    }

    private static string Processor() => File.ReadLines("/proc/cpuinfo")
        .Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
        .FirstOrDefault(entry => entry[0] is "model name" or "Model")?[1] ?? "an unnamed processor";

    private static string Ask(string program, params string[] arguments)
    {
        try
        {
            var start = new ProcessStartInfo(program, arguments);
            start.RedirectStandardOutput = start.RedirectStandardError = true;
            using var process = Process.Start(start)!;
            return process.StandardOutput.ReadLine() ?? "unknown";
        }
        catch (Win32Exception)
        {
            return "not installed";
        }
    }
}
