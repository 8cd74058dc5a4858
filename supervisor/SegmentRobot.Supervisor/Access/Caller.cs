using System.Security.Claims;
using Microsoft.AspNetCore.Http;

namespace SegmentRobot.Supervisor.Access;

/// <summary>A person who has proved who they are.</summary>
/// <param name="Hash">Of their token.</param>
/// <param name="Ended">Cancelled when the token is revoked, or the browser signs out.</param>
internal sealed record Caller(string Name, Role Role, string Hash, CancellationToken Ended)
{
    /// <summary>Null where there is no site, and on an open endpoint for someone who has not signed in.</summary>
    public static Caller? Of(HttpContext context) => Of(context.User);

    public static Caller? Of(ClaimsPrincipal user) => (user.Identity as Proof)?.Caller;

    /// <summary>As the framework carries a user, from a request to its circuit.</summary>
    public ClaimsPrincipal ToUser() => new(new Proof(this));

    /// <summary>Why this person may not do what needs that role, or null if they may.</summary>
    public string? Lacks(Role least) => Role >= least
        ? null
        : $"This needs {least.WithArticle()}, and {Name} is signed in as {Role.WithArticle()}.";

    private sealed class Proof(Caller caller) : ClaimsIdentity(
        [new Claim(ClaimTypes.NameIdentifier, caller.Name), new Claim(ClaimTypes.Name, caller.Name)], "token")
    {
        public Caller Caller => caller;

        public override ClaimsIdentity Clone() => new Proof(caller);
    }
}
