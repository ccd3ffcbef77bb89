namespace EcsHybrid;

/// <summary>The keys by which the settings of a stored run are looked up. Files hold them, so they are fixed.</summary>
internal static class SettingKeys
{
    public const string Name = "Name";
    public const string Seed = "Seed";
    public const string Screening = "Screening";
    public const string Normalisation = "Normalisation";
    public const string Orientation = "Orientation";
    public const string MaxEnergyLoss = "MaxEnergyLoss";
    public const string Vary = "Vary";
    public const string Events = "Events";
    public const string Files = "Files";
}
