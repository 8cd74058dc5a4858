using System.Text;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Access;
using SegmentRobot.Contracts.Files;
using SegmentRobot.Supervisor.Access;

namespace SegmentRobot.Cli.Access;

/// <summary>What <c>segbot login</c> keeps: an address and a token, beside a copy of the site's CA.</summary>
/// <remarks>A class and no record, so that nothing can print the token by printing this.</remarks>
internal sealed class StoredLogin(Uri server, string token)
{
    private const int MostBytes = 4096;

    public static string Folder => Environment.GetEnvironmentVariable("SEGBOT_CONFIG") is { Length: > 0 } set
        ? set
        : Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "segbot");

    public static string AuthorityFile => Path.Combine(Folder, "ca.crt");

    public static bool Exists => File.Exists(LoginFile);

    public Uri Server => server;

    public string Token => token;

    private static string LoginFile => Path.Combine(Folder, "login");

    /// <exception cref="InputException">It is damaged.</exception>
    public static StoredLogin? Load() => !Exists
        ? null
        : Parse(TextFile.Read(LoginFile, MostBytes))
            ?? throw new InputException($"{LoginFile} is damaged. Use 'segbot login' again, or 'segbot logout'.");

    public static StoredLogin? Parse(string text) =>
        text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [var address, var secret]
        && Uri.TryCreate(address, UriKind.Absolute, out var uri)
        && uri is { Scheme: "https", UserInfo: "" }
        && TokenText.IsWellFormed(secret)
            ? new StoredLogin(uri, secret)
            : null;

    /// <summary>Returns whether there was one.</summary>
    public static bool Delete()
    {
        var existed = Exists;
        Change(() => Array.ForEach(Array.FindAll([LoginFile, AuthorityFile], File.Exists), File.Delete));
        return existed;
    }

    public void Save(string authorityFile) => Change(() =>
    {
        var authority = File.ReadAllBytes(authorityFile);
        Directory.CreateDirectory(Folder);

        // First, so that one site's token never stands beside another's CA.
        File.Delete(LoginFile);
        PrivateFile.Replace(AuthorityFile, authority);
        PrivateFile.Replace(
            LoginFile, Encoding.UTF8.GetBytes($"{server.GetLeftPart(UriPartial.Authority)}\n{token}\n"));
    });

    private static void Change(Action change)
    {
        try
        {
            change();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The login in {Folder} cannot be changed ({error.Message.TrimEnd('.')}). " +
                "Check that folder, or name another in SEGBOT_CONFIG.",
                error);
        }
    }
}
