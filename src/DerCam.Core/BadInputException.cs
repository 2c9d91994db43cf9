namespace DerCam.Core;

/// <summary>One mistake in something that the user supplied.</summary>
/// <param name="File">The file, or the command-line option.</param>
/// <param name="Line">Counted from 1; null where the mistake has no line.</param>
public sealed record Problem(string File, int? Line, string Message, string Remedy)
{
    public override string ToString() => $"{File}{(Line is null ? "" : $":{Line}")}: {Message} {Remedy}";
}

/// <summary>Input that the user must mend. The program prints every problem and exits with code 2.</summary>
public sealed class BadInputException(IReadOnlyList<Problem> problems) : Exception(string.Join('\n', problems))
{
    public BadInputException(string file, int? line, string message, string remedy)
        : this([new Problem(file, line, message, remedy)])
    {
    }

    public IReadOnlyList<Problem> Problems { get; } = problems;
}
