namespace DerCam.Core;

/// <summary>A password, which stays out of anything that prints the settings holding it.</summary>
public sealed class Secret(string text)
{
    public string Reveal() => text;

    public override string ToString() => "(secret)";
}
