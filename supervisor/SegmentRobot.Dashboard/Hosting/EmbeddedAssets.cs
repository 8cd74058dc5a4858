using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;
using Microsoft.Net.Http.Headers;

namespace SegmentRobot.Dashboard.Hosting;

/// <summary>
/// Scripts, styles and fonts, served from inside this assembly. Pages name them under the build's version, so a browser
/// keeps them without asking again, and still gets new ones after an upgrade.
/// </summary>
internal static class EmbeddedAssets
{
    public const string Folder = "assets";

    /// <summary>Every style sheet in one, since even a request that the cache answers delays the first paint.</summary>
    public const string Styles = "styles/all.css";

    private static readonly Assembly Home = typeof(EmbeddedAssets).Assembly;
    private static readonly FileExtensionContentTypeProvider Types = new();

    /// <summary>Changes with every build that changes anything.</summary>
    private static readonly string Version = $"{Home.ManifestModule.ModuleVersionId:N}";

    /// <summary>The page's own modules, which a browser would otherwise find one import at a time.</summary>
    public static IEnumerable<string> Modules => NamesIn("scripts/").Except(["scripts/theme.js"]).Select(AddressOf);

    /// <summary>The version is a folder, so that it carries over to what a script or a style sheet names.</summary>
    public static string AddressOf(string name) => $"{Folder}/{Version}/{name}";

    public static Task ServeAsync(HttpContext context)
    {
        var path = context.Request.RouteValues["name"] as string ?? "";
        var isOfThisBuild = path.StartsWith($"{Version}/", StringComparison.Ordinal);
        var name = isOfThisBuild ? path[(Version.Length + 1)..] : path;
        if (!Types.TryGetContentType(name, out var type) || Open(name) is not { } content)
        {
            return Results.NotFound().ExecuteAsync(context);
        }

        context.Response.Headers.CacheControl = isOfThisBuild ? "max-age=31536000, immutable" : "no-cache";
        return Results.Stream(content, type, entityTag: new EntityTagHeaderValue($"\"{Version}\""))
            .ExecuteAsync(context);
    }

    private static IEnumerable<string> NamesIn(string folder) => Home.GetManifestResourceNames()
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal);

    private static Stream? Open(string name)
    {
        if (name != Styles)
        {
            return Home.GetManifestResourceStream(name);
        }

        var all = new MemoryStream();
        foreach (var sheet in NamesIn("styles/"))
        {
            using var content = Home.GetManifestResourceStream(sheet)!;
            content.CopyTo(all);
        }

        all.Position = 0;
        return all;
    }
}
