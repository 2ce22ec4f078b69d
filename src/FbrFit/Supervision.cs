namespace FbrFit;

/// <summary>How far a long task has come.</summary>
/// <param name="Stage">What is being done, such as "bootstrap".</param>
/// <param name="Done">Steps finished.</param>
/// <param name="Total">Steps in all, or 0 if that is not known.</param>
public readonly record struct WorkProgress(string Stage, int Done, int Total);

/// <summary>The caller's hold on long work: it can be stopped, and it says how far it is.</summary>
internal readonly record struct Supervision(IProgress<WorkProgress>? Progress, CancellationToken Token)
{
    /// <summary>For work inside a stage, which should not report stages of its own.</summary>
    public Supervision Quiet => this with { Progress = null };

    public void Check() => Token.ThrowIfCancellationRequested();

    public void Report(string stage, int done = 0, int total = 0)
    {
        Check();
        Progress?.Report(new(stage, done, total));
    }
}
