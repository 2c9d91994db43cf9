namespace DerCam.Core;

/// <summary>A password, which stays out of anything that prints the settings holding it.</summary>
public sealed record Secret
{
    private readonly string text;

    public Secret(string text) => this.text = text;

    public string Reveal() => text;

    public override string ToString() => "(secret)";
}
