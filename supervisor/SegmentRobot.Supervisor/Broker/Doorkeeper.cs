using System.Collections.Frozen;
using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using SegmentRobot.Contracts;
using SegmentRobot.Contracts.Robots;
using SegmentRobot.Contracts.Tls;
using SegmentRobot.Supervisor.Sites;

namespace SegmentRobot.Supervisor.Broker;

/// <summary>Decides who may connect to the embedded broker, and who may stay.</summary>
internal sealed class Doorkeeper(
    IEnumerable<RobotDefinition> robots, Site? site, BrokerLimits limits, RefusalLog refusals, TimeProvider time)
{
    private const string Revoked = "its certificate has been revoked; give the Pi its new bundle";

    private readonly long _began = time.GetTimestamp();
    private readonly FrozenDictionary<string, Member> _members = SegmentRights.Of(robots)
        .ToFrozenDictionary(rights => rights.Name, rights => new Member(rights, new Allowance(limits)));

    public BrokerLimits Limits => limits;

    public Visits Visits { get; } = new(limits);

    public TimeSpan Now => time.GetElapsedTime(_began);

    public Member? MemberNamed(string name) => _members.GetValueOrDefault(name);

    public void Refuse(Visit visit, Refusal cause, string reason) => refusals.Add(cause, visit.ToString(), reason, Now);

    /// <summary>Refuses, and takes the handshake as answered, so that its end is not counted again.</summary>
    public void TurnAway(Visit visit, Refusal cause, string reason)
    {
        visit.IsAnswered = true;
        Refuse(visit, cause, reason);
    }

    /// <summary>Judges the certificate of a client that has shown in the handshake that it has the key.</summary>
    public bool Admits(Visit visit, X509Certificate2? certificate, SslPolicyErrors errors)
    {
        if (Objection(visit, certificate, errors) is not { } reason)
        {
            return true;
        }

        TurnAway(visit, Refusal.Certificate, reason);
        return false;
    }

    /// <summary>Cuts off whoever has dawdled over the handshake, or has been revoked since it.</summary>
    public void Sweep()
    {
        var now = Now;
        foreach (var visit in Visits.Where(visit => !visit.IsAnswered && now - visit.Began > limits.Handshake))
        {
            TurnAway(visit, Refusal.Handshake, $"it did not finish connecting in {limits.Handshake.TotalSeconds} s");
            visit.Cut();
        }

        // A folder that cannot be read keeps newcomers out, but is no reason to stop robots at work.
        if (site is not null && TryReadRevoked() is { Count: > 0 } revoked)
        {
            foreach (var visit in Visits.Where(visit => visit.SerialNumber is { } number && revoked.Contains(number)))
            {
                Visits.Remove(visit);
                TurnAway(visit, Refusal.Certificate, Revoked);
                visit.Cut();
            }
        }
    }

    private string? Objection(Visit visit, X509Certificate2? certificate, SslPolicyErrors errors)
    {
        if (certificate is null)
        {
            return "it gave no certificate";
        }

        if (certificate.RawDataMemory.Span.SequenceEqual(site!.Credentials.Certificate.RawDataMemory.Span))
        {
            return null;
        }

        var name = Credentials.NameIn(certificate);
        if (errors != SslPolicyErrors.None)
        {
            return $"its certificate, for {Wording.Quote(name)}, is not one that this site gave to a segment";
        }

        (visit.Member, visit.SerialNumber) = (MemberNamed(name), certificate.SerialNumber);
        return visit.Member is null ? $"none of this supervisor's robot files names {Wording.Quote(name)}"
            : TryReadRevoked() is not { } revoked ? $"{site.PathOf(SiteLayout.Revoked)} cannot be read"
            : revoked.Contains(certificate.SerialNumber) ? Revoked
            : null;
    }

    private HashSet<string>? TryReadRevoked()
    {
        try
        {
            return site!.ReadRevoked();
        }
        catch (IOException)
        {
            return null;
        }
    }
}
