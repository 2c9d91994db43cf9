namespace DerCam.Tests.EndToEnd;

/// <summary>Tests on a fast clock run by themselves: starved of the processor, they would see hours go by.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
