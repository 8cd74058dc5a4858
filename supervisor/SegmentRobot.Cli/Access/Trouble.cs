using System.Security.Authentication;
using Grpc.Core;
using SegmentRobot.Cli.Framework;

namespace SegmentRobot.Cli.Access;

/// <summary>Says why a call has failed, and what to do about it.</summary>
internal static class Trouble
{
    /// <param name="owner">The supervisor that the call was sent on to, if it was.</param>
    public static Exit Explain(RpcException error, Destination destination, Uri? owner = null) => Verb.Complain(
        error.StatusCode == StatusCode.InvalidArgument ? Exit.BadInput : Exit.No, Describe(error, destination, owner));

    private static string Describe(RpcException error, Destination destination, Uri? owner)
    {
        var address = (owner ?? destination.Server).GetLeftPart(UriPartial.Authority);
        var causes = Causes(error.Status.DebugException).ToList();
        return error.StatusCode switch
        {
            _ when causes.OfType<AuthenticationException>().LastOrDefault() is { } handshake =>
                Handshake(handshake.Message, address, destination),
            StatusCode.Unauthenticated when destination.Token is null =>
                $"{address} needs a token. Use 'segbot login', or give one in SEGBOT_TOKEN or with --token-file.",
            StatusCode.InvalidArgument or StatusCode.FailedPrecondition or StatusCode.Unauthenticated
                or StatusCode.PermissionDenied or StatusCode.ResourceExhausted => error.Status.Detail,
            StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled when owner is not null =>
                $"The robot's owner does not answer at {address}. " +
                "If it is gone, another supervisor takes over within seconds: try again.",
            StatusCode.Unavailable or StatusCode.Internal when IsPlainAndHungUpOn() =>
                $"{address} has hung up. If it is a site's supervisor, use https://{destination.Server.Authority} " +
                "and 'segbot login'. Otherwise check that it is the gRPC port, and that the supervisor still runs.",
            StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled when IsSite() =>
                $"No supervisor answers at {address}. Check that the site's runs, with --listen if it is on another " +
                "machine, and that no firewall is in the way. For a demo, give --server, or use 'segbot logout'.",
            StatusCode.Unavailable or StatusCode.DeadlineExceeded or StatusCode.Cancelled =>
                $"No supervisor answers at {address}. " +
                "Start one with 'segbot demo --idle' or 'segbot supervise', or name another with --server.",
            _ => $"{address} did not answer as a supervisor ({error.StatusCode}). Check that it is the gRPC port.",
        };

        bool IsSite() => destination.Server.Scheme == Uri.UriSchemeHttps;

        bool IsPlainAndHungUpOn() => !IsSite()
            && causes.Any(cause => cause.Message.Contains("handshake", StringComparison.OrdinalIgnoreCase));
    }

    // The runtime tells these apart only in its message.
    private static string Handshake(string message, string address, Destination destination) =>
        Has(message, "UntrustedRoot", "PartialChain", "NotSignatureValid", "RemoteCertificateChainErrors")
            ? destination.AuthorityFile is { } file
                ? $"The certificate of {address} is not from the site of {file}, so nothing was sent. " +
                    "Check the address, and give --ca the ca.crt of that supervisor's site."
                : $"The certificate of {address} is not trusted, so nothing was sent. " +
                    "Give --ca a copy of its site's ca.crt, or use 'segbot login'."
        : Has(message, "NameMismatch")
            ? $"The certificate of {address} is not made out to {destination.Server.Host}, so nothing was sent. " +
                "Use a host name that 'segbot init' was given."
        : Has(message, "NotTimeValid") ? $"The certificate of {address} is out of date. Check this machine's clock."
        : $"{address} does not speak TLS as a site's supervisor does. " +
            $"Check the port; a supervisor with no site is http://{destination.Server.Authority}.";

    private static bool Has(string message, params string[] words) =>
        words.Any(word => message.Contains(word, StringComparison.Ordinal));

    private static IEnumerable<Exception> Causes(Exception? error) =>
        error is null ? [] : Causes(error.InnerException).Prepend(error);
}
