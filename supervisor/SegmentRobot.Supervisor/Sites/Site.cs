namespace SegmentRobot.Supervisor.Sites;

/// <summary>The folder that holds a site's certificates and tokens.</summary>
internal sealed record Site(string Folder);
