namespace SegmentRobot.Deploy.Tests.Debian;

/// <summary>All three packages, made from the Release build, and a system that has two of them installed.</summary>
public sealed class BuiltPackages : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _scratch = new();

    internal string Controller => Find("controller", "arm64");

    internal string Supervisor => Find("supervisor", "amd64");

    /// <summary>Shared, so a test must leave the packages in it as they are.</summary>
    internal ScratchSystem Installed { get; } = new();

    internal string Find(string part, string architecture) =>
        Assert.Single(Directory.GetFiles(_scratch.Root, $"segbot-{part}_*_{architecture}.deb"));

    public async Task InitializeAsync()
    {
        await Shell.OutputAsync(Repository.PathOf("deploy/build-packages"), "--quick", "--output", _scratch.Root);
        await Installed.DpkgAsync("--install", Controller, Supervisor);
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Installed.Dispose();
        _scratch.Dispose();
    }
}

[CollectionDefinition(nameof(BuiltPackages))]
public sealed class BuiltOnce : ICollectionFixture<BuiltPackages>;
