namespace SegmentRobot.Supervisor.Charts;

internal static class ReportStyle
{
    private const int Narrow = 340;
    private const int Middle = 680;
    private const int Wide = 1040;

    /// <summary>Scaled down, a diagram would be unreadable on a phone, so the sheet shows one of three.</summary>
    public static IReadOnlyList<int> DiagramWidths { get; } = [Narrow, Middle, Wide];

    /// <summary>It is written as XML text, so it must hold no angle bracket and no ampersand.</summary>
    public static string Sheet { get; } = $$"""
        :root {
          color-scheme: light dark;
          --text: #1b1f24; --quiet: #555d66; --rule: #d5d9de; --good: #14683f; --bad: #b3261e; --chart-surface: #fff;
        }
        @media screen and (prefers-color-scheme: dark) {
          :root {
            --text: #e6e9ed; --quiet: #a5adb7; --rule: #3a4048; --good: #6fd39d; --bad: #ff948c;
            --chart-surface: #15181c;
          }
        }
        body { margin: 0; background: var(--chart-surface); color: var(--text); font: 15px/1.5 system-ui, sans-serif; }
        main { max-width: {{Wide}}px; margin: 0 auto; padding: 8px 10px 48px; overflow-wrap: break-word; }
        h1 { font-size: 1.6rem; margin-bottom: 0; }
        h2, .summary { font-size: 1.2rem; }
        section { margin-top: 40px; border-top: 2px solid var(--rule); }
        .about { max-width: 46rem; }
        .setting, th { color: var(--quiet); }
        .passed, .failed { font-weight: 600; white-space: nowrap; }
        .passed { color: var(--good); }
        .failed { padding: 1px 6px; border-radius: 4px; background: var(--bad); color: var(--chart-surface); }
        table { width: 100%; margin: 8px 0; border-collapse: collapse; font-variant-numeric: tabular-nums; }
        th, td { padding: 4px 12px 4px 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
        @media (min-width: {{Middle}}px) { td:not(:last-child) { width: 1%; padding-right: 2em; white-space: pre; } }
        td:last-child { overflow-wrap: anywhere; }
        dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(150px, 1fr)); gap: 12px 16px; }
        dl div { display: grid; align-content: space-between; }
        dt { color: var(--quiet); }
        dd { margin: 0; font-size: 1.2rem; font-weight: 600; font-variant-numeric: tabular-nums; }
        .wide { overflow-x: auto; }
        .wide td:not(:last-child) { white-space: pre; }
        .wide td:last-child { min-width: 18em; }
        summary { padding: 6px 0; font-weight: 600; cursor: pointer; }
        figure { margin: 16px 0; break-inside: avoid; }
        svg { max-width: 100%; height: auto; }
        figure div { display: none; }
        @media (max-width: {{Middle - 60.1}}px) { .w{{Narrow}} { display: block; } table { font-size: 13px; } }
        @media (min-width: {{Middle - 60}}px) and (max-width: {{Wide - 60.1}}px) { .w{{Middle}} { display: block; } }
        @media (min-width: {{Wide - 60}}px) { .w{{Wide}} { display: block; } }
        """;
}
