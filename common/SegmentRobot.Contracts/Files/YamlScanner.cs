using YamlDotNet.Core;
using YamlDotNet.Core.Tokens;

namespace SegmentRobot.Contracts.Files;

/// <summary>
/// Behind a scalar with an anchor, YamlDotNet's parser looks ahead twice, and its own scanner then drops a token: the
/// comma in <c>{a: &amp;x 1, b: 2}</c>. This one keeps a comma until it is consumed.
/// </summary>
internal sealed class YamlScanner(string text) : IScanner
{
    private readonly Scanner _scanner = new(new StringReader(text));

    public Mark CurrentPosition => _scanner.CurrentPosition;

    public Token? Current => _scanner.Current;

    public bool MoveNext() => _scanner.MoveNext();

    public bool MoveNextWithoutConsuming() => Current is FlowEntry || _scanner.MoveNextWithoutConsuming();

    public void ConsumeCurrent() => _scanner.ConsumeCurrent();
}
