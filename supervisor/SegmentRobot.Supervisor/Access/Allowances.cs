using System.Net;
using System.Threading.RateLimiting;

namespace SegmentRobot.Supervisor.Access;

/// <summary>Counts what each person and each address uses. Nothing queues: what is over a limit is refused.</summary>
internal sealed class Allowances(AccessLimits limits) : IDisposable
{
    private readonly PartitionedRateLimiter<string> _people = Buckets(limits.Requests);
    private readonly PartitionedRateLimiter<string> _strangers = Buckets(limits.Requests);
    private readonly PartitionedRateLimiter<string> _failures = Buckets(limits.FailedSignIns);
    private readonly PartitionedRateLimiter<string> _calls = PartitionedRateLimiter.Create<string, string>(name =>
        RateLimitPartition.GetConcurrencyLimiter(name, _ => new() { PermitLimit = limits.CallsInProgress }));

    public Denial TooManyCalls { get; } = Denial.Limit(
        $"You have {limits.CallsInProgress} streams, pages and calls open, which is the limit. Close some.");

    /// <summary>Null if the request is within the person's rate.</summary>
    public Denial? Spend(Caller caller) => Take(_people, caller.Name) ? null : TooFast;

    public Denial? Spend(IPAddress? stranger) => Take(_strangers, $"{stranger}") ? null : TooFast;

    /// <summary>Counts a wrong token. A right one is never counted, so nobody can lock another out.</summary>
    public Denial? Fail(IPAddress? from) => Take(_failures, $"{from}")
        ? null
        : Denial.Limit("Too many wrong tokens have come from this address, and this is another. A right one works.");

    public RateLimitLease Begin(Caller caller) => _calls.AttemptAcquire(caller.Name);

    public void Dispose() => Array.ForEach([_people, _strangers, _failures, _calls], limiter => limiter.Dispose());

    private Denial TooFast => Denial.Limit(
        $"Too many requests: the limit is {limits.Requests.Refill / limits.Requests.Period.TotalSeconds:0} a second. " +
        "Slow down. A stop is never refused.");

    private static bool Take(PartitionedRateLimiter<string> limiter, string key)
    {
        using var lease = limiter.AttemptAcquire(key);
        return lease.IsAcquired;
    }

    private static PartitionedRateLimiter<string> Buckets(Rate rate) => PartitionedRateLimiter.Create<string, string>(
        key => RateLimitPartition.GetTokenBucketLimiter(
            key,
            _ => new() { TokenLimit = rate.Burst, TokensPerPeriod = rate.Refill, ReplenishmentPeriod = rate.Period }));
}
