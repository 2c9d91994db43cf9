using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime.Text;

namespace DerCam.Dispatch.Milp;

/// <summary>A problem as one line of text and its schedule as another, so that SCIP can run in a process of its own.</summary>
internal static class SolverPipe
{
    private static readonly JsonSerializerOptions Options = new()
    {
        IgnoreReadOnlyProperties = true,
        Converters = { new AsText<Duration>(DurationPattern.Roundtrip), new AsText<LocalDate>(LocalDatePattern.Iso) },
    };

    public static string Question(DispatchProblem problem, Duration timeLimit) => JsonSerializer.Serialize(new Job(problem, timeLimit), Options);

    public static Schedule? Answer(string line) => JsonSerializer.Deserialize<Schedule>(line, Options);

    /// <summary>Answers until its input ends, as it does when the service does, however that ends.</summary>
    public static void Serve(TextReader questions, TextWriter answers)
    {
        while (questions.ReadLine() is { } line && JsonSerializer.Deserialize<Job>(line, Options) is { } job)
        {
            answers.WriteLine(JsonSerializer.Serialize(MilpSolver.Solve(job.Problem, job.TimeLimit), Options));
            answers.Flush();
        }
    }

    private sealed record Job(DispatchProblem Problem, Duration TimeLimit);

    private sealed class AsText<T>(IPattern<T> pattern) : JsonConverter<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => pattern.Parse(reader.GetString()!).Value;

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) => writer.WriteStringValue(pattern.Format(value));
    }
}
