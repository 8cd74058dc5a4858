namespace SegmentRobot.Contracts.Files;

/// <summary>
/// Collects the problems of one file, so that its author hears of them all at once. A cause begins in lower case and
/// a remedy with a capital; neither ends in a full stop.
/// </summary>
internal sealed class ProblemList(string fileName)
{
    /// <summary>A file of the wrong kind has a problem on every line, and nobody reads them all.</summary>
    private const int MostListed = 100;

    private readonly List<FileProblem> _problems = [];

    public void Add(int? line, string cause, string remedy) => _problems.Add(new FileProblem(line, cause, remedy));

    /// <summary>Adds a problem that makes further reading pointless, and returns the exception to throw.</summary>
    public InvalidFileException Fatal(int? line, string cause, string remedy, Exception? inner = null)
    {
        Add(line, cause, remedy);
        return ToException(inner);
    }

    /// <summary>Reports text that was saved in a legacy code page, and says whether it did.</summary>
    public bool RefuseUndecodable(int line, string text)
    {
        var undecodable = text.Contains(TextFile.Undecodable);
        if (undecodable)
        {
            Add(line, $"{Wording.Quote(text)} is in a legacy code page, not UTF-8", "Save the file as UTF-8");
        }

        return undecodable;
    }

    public void ThrowIfAny()
    {
        if (_problems.Count > 0)
        {
            throw ToException(null);
        }
    }

    private InvalidFileException ToException(Exception? inner)
    {
        // A mistake under an anchor is found again at every alias, and is still one mistake.
        var listed = _problems.Distinct().OrderBy(problem => problem.Line).ToList();
        if (listed.Count > MostListed + 1)
        {
            var rest = new FileProblem(
                listed[MostListed].Line,
                $"there are {listed.Count - MostListed:N0} more problems from here on",
                "Check that it is the right file, and correct those above first");
            listed = [.. listed[..MostListed], rest];
        }

        return new InvalidFileException(fileName, [.. listed], inner);
    }
}
