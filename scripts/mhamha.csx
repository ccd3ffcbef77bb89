// Figs. 1 to 4 of the paper: the soft photons of "Mhamha" scattering, μ⁻(a) μ⁺(b) → μ⁻(c) μ⁺(d), at √s = 5 GeV.
// The beams run along x and scatter in the x-y plane, so all four peaks lie on the photon's equator.
double muonMass = Parameters.Lep2.Mass("mu-"), muonMomentum = Sqrt(2.5 * 2.5 - muonMass * muonMass);

FourMomentum Towards(double mass, double momentum, double cosTheta, double degrees)
{
    double across = momentum * Sqrt(1 - cosTheta * cosTheta), phi = double.DegreesToRadians(degrees);
    return FourMomentum.OnShell(mass, across * Cos(phi), across * Sin(phi), momentum * cosTheta);
}

FourMomentum Muon(double degrees) => Towards(muonMass, muonMomentum, 0, degrees);

// The soft factors of a photon k, for a scattering angle in degrees.
double Initial(double angle, FourMomentum k) => Dipole.SoftFactor(Muon(0), Muon(180), k);
double Incoherent(double angle, FourMomentum k) => Initial(angle, k) + Dipole.SoftFactor(Muon(angle), Muon(angle + 180), k);
double Lines(double angle, FourMomentum k) => Dipole.SoftFactor(Muon(0), Muon(angle), k) + Dipole.SoftFactor(Muon(180), Muon(angle + 180), k);
double Coherent(double angle, FourMomentum k) => Dipole.SoftFactor([(1, Muon(0)), (-1, Muon(180)), (-1, Muon(angle)), (1, Muon(angle + 180))], k);
double Screened(double angle, FourMomentum k) => Initial(angle, k) * Coherent(angle, k) / Incoherent(angle, k);

Surface Sphere(string title, Func<double, FourMomentum, double> factor, double angle) =>
    new(title, Axis.Linear(179, -90, 270), Axis.Linear(99, -1, 1), (phi, cosTheta) => factor(angle, Towards(0, 1, cosTheta, phi)))
    { XLabel = "φ [°]", YLabel = "cos ϑ", ZLabel = "k₀² S̃", LogZ = true, ZRange = (angle < 90 ? 1e-6 : 1e-4, 0.3) };

Surface CloseUp(string title, Func<double, FourMomentum, double> factor) =>
    new(title, Axis.Linear(120, -20, 40), Axis.Linear(100, -0.4, 0.4), (phi, cosTheta) => factor(20, Towards(0, 1, cosTheta, phi)))
    { XLabel = "φ [°]", YLabel = "cos ϑ", ZLabel = "k₀² S̃", ZRange = (0, 0.2) };

Report.Section("Fig. 1: charge screening");
Report.Text("Photons from μ⁻μ⁺ → μ⁻μ⁺ at 5 GeV and a scattering angle of 20°. With the interference of initial and final state, "
    + "on the right, the radiation away from the two dipoles is gone. Drag a surface to turn it.");
Report.Add(Sphere("Incoherent: S̃_{ab} + S̃_{cd}", Incoherent, 20), Sphere("Complete: S̃_{abcd}", Coherent, 20));

Report.Section("Fig. 2: helicity zeros");
Report.Text("The dipole of the μ⁻ line, from close by. Each peak has a crater of angular size m/E in the direction of its muon.");
Report.Add(CloseUp("Incoherent: S̃_{ab} + S̃_{cd}", Incoherent), CloseUp("Complete: S̃_{abcd}", Coherent));

Report.Section("Fig. 3: backward scattering");
Report.Text("At 135° the two t-channel dipoles still have the right peaks, but lack the interference between them.");
Report.Add(Sphere("Two dipoles: S̃_{ac} + S̃_{bd}", Lines, 135), Sphere("Complete: S̃_{abcd}", Coherent, 135));

Report.Section("Fig. 4: the screening weight");
Report.Text("Initial-state radiation alone, at 20°. The weight W = S̃_{abcd} / (S̃_{ab} + S̃_{cd}) confines it to the dipoles, and adds no final-state peak.");
Report.Add(Sphere("Initial state: S̃_{ab}", Initial, 20), Sphere("Screened: S̃_{ab} W", Screened, 20));
