using Microsoft.AspNetCore.Components.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using SegmentRobot.Supervisor.Access;
using SegmentRobot.Supervisor.Records;
using SegmentRobot.Supervisor.Sessions;

namespace SegmentRobot.Dashboard.Shell;

/// <summary>
/// Who is at this browser. A command gets its name only from <see cref="As"/>, so none can leave out the check. At a
/// site it is the name on the token. Elsewhere it is a label in a cookie, which proves nothing, and all is allowed.
/// </summary>
internal sealed class Person(AuthenticationStateProvider circuit, IServiceProvider services)
{
    private const string Cookie = "segbot-person";

    /// <summary>What they call themselves where there is no site. Empty until they have said.</summary>
    public string Given { get; set; } = "";

    /// <summary>Null where there is no site. It comes with the circuit's connection, and never from the page.</summary>
    public Caller? Caller => services.HasSite()
        ? Caller.Of(circuit.GetAuthenticationStateAsync().Result.User)
            ?? throw new RefusalException(Denial.SignedOut.Text)
        : null;

    public static string GivenName(HttpContext context) =>
        context.Request.Cookies[Cookie] is { Length: > 0 } given ? People.NameOf(given) : "";

    /// <summary>Why the controls that need this role are disabled, or null if they are not.</summary>
    public string? Lacks(Role least) => Caller?.Lacks(least);

    public bool IsBelow(Role least) => Lacks(least) is not null;

    /// <summary>The name for the journal, for a command that needs this role.</summary>
    /// <exception cref="RefusalException">They lack it, are no longer signed in, or are over their rate.</exception>
    public string As(Role least)
    {
        if (Caller is not { } caller)
        {
            return People.NameOf(Given);
        }

        var isSignedIn = services.GetRequiredService<Keyring>().Find(caller.Hash)?.Role == caller.Role
            && !caller.Ended.IsCancellationRequested;
        var objection = isSignedIn
            ? caller.Lacks(least) ?? services.GetRequiredService<Allowances>().Spend(caller)?.Text
            : Denial.SignedOut.Text;
        return objection is null ? caller.Name : throw new RefusalException(objection);
    }
}
