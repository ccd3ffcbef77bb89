// Showers the files of events.csx with the settings that stand beside them, and fails unless Pythia does right by them.
//   shower XMLDOC NAME...
#include "Pythia8/Pythia.h"

#include <cstdio>
#include <stdexcept>

using namespace Pythia8;

struct Mean {
    double count = 0, sum = 0, squares = 0;
    void add(double x) { count++, sum += x, squares += x * x; }
    double value() const { return sum / count; }
    double error() const { return sqrt((squares / count - value() * value()) / count); }
};

struct Figures {
    int events = 0, failed = 0, fromLost = 0, fromOtherLeptons = 0;
    double imbalance = 0, massShift = 0;
    Mean gapInFile, gapAdded, nearMuon, tauMinus, tauPair, tauPairAtRest, vertexZ2;
};

static int passed = 0, failed = 0;

static void check(bool holds, const string &what) {
    if (!holds) printf("FAILED: %s\n", what.c_str());
    (holds ? passed : failed)++;
}

static void compare(const string &what, const Mean &ours, const Mean &theirs) {
    printf("%s: %.4f +- %.4f against %.4f +- %.4f\n", what.c_str(), ours.value(), ours.error(), theirs.value(),
           theirs.error());
    check(abs(ours.value() - theirs.value()) < 4 * hypot(ours.error(), theirs.error()), what);
}

// The sum of each event's own two beams, straight from the file.
static vector<Vec4> beamsOf(const string &path) {
    ifstream file(path);
    vector<Vec4> sums;
    for (string line; getline(file, line);) {
        if (line != "<event>") continue;
        getline(file, line);
        sums.emplace_back();
        for (int beam = 0; beam < 2; beam++) {
            double fields[13];
            for (double &field : fields) file >> field;
            sums.back() += Vec4(fields[6], fields[7], fields[8], fields[9]);
        }
    }
    return sums;
}

static void measureMasses(const Pythia &pythia, Figures &figures) {
    const Event &event = pythia.event;
    for (int w = 5; w < event.size() && event[w].mother1() == 3; w++) {
        if (event[w].statusAbs() != 22) continue;
        Vec4 sum;
        for (int i = w + 1; i < event.size(); i++)
            if (event[i].isFinalPartonLevel() && event[i].isAncestor(w)) sum += event[i].p();
        figures.massShift = max(figures.massShift, abs(sum.mCalc() / pythia.process[w].m() - 1));
    }
}

// The gap lies between twice the lost electron's angle and 10 degrees. Photons count there from 1 GeV.
static void measurePhotons(const Event &event, Figures &figures) {
    int lost = 0, muon = 0, inFile = 0, added = 0, nearMuon = 0;
    for (int i = 5; i < event.size(); i++) {
        if (event[i].statusAbs() != 23) continue;
        if (event[i].id() == 11 && event[i].theta() < 0.08) lost = i;
        if (event[i].id() == -13) muon = event[i].iBotCopyId();
    }
    for (int i = 5; i < event.size(); i++) {
        if (event[i].id() != 22 || !event[i].isFinalPartonLevel()) continue;
        const Particle &first = event[event[i].iTopCopyId()];
        bool isNew = first.statusAbs() != 23, isHard = event[i].e() > 1;
        if (isNew && event[first.mother1()].isLepton())
            (lost && event[i].isAncestor(lost) ? figures.fromLost : figures.fromOtherLeptons)++;
        if (lost && isHard && event[i].theta() > 2 * event[lost].theta() && event[i].theta() < M_PI / 18)
            (isNew ? added : inFile)++;
        nearMuon += muon && isHard && theta(event[i].p(), event[muon].p()) < 0.2;
    }
    figures.gapInFile.add(inFile), figures.gapAdded.add(added), figures.nearMuon.add(nearMuon);
}

// The cosine between a pion, in its tau's rest frame, and the tau's direction in another frame.
static double decayCosine(const Event &event, int tau, const Vec4 &frame) {
    int first = event[tau].daughter1();
    Vec4 pion = event[event[first].idAbs() == 211 ? first : first + 1].p(), parent = event[tau].p();
    pion.bstback(frame), parent.bstback(frame), pion.bstback(parent);
    return costheta(pion, parent);
}

static void measureTaus(const Event &event, Figures &figures) {
    int minus = 0, plus = 0;
    for (int i = 5; i < event.size(); i++)
        if (event[i].idAbs() == 15 && event[i].statusAbs() == 23)
            (event[i].id() > 0 ? minus : plus) = event[i].iBotCopyId();
    const Vec4 detector(0, 0, 0, 1), pair = event[minus].p() + event[plus].p();
    if (minus) figures.tauMinus.add(3 * decayCosine(event, minus, detector));
    if (!minus || !plus) return;
    figures.tauPair.add(9 * decayCosine(event, minus, detector) * decayCosine(event, plus, detector));
    figures.tauPairAtRest.add(9 * decayCosine(event, minus, pair) * decayCosine(event, plus, pair));
}

static void start(Pythia &pythia, bool tausToPions) {
    pythia.readString("Print:quiet = on");
    if (tausToPions) pythia.readString("15:onMode = off"), pythia.readString("15:onIfMatch = 16 211");
    if (!pythia.init()) throw std::runtime_error("Pythia does not start");
}

static Figures shower(const string &xml, const string &name) {
    Pythia pythia(xml, false);
    if (!pythia.readFile(name + ".lhe.cmnd")) throw std::runtime_error("Pythia refuses the settings of " + name);
    bool hasTaus = name.compare(0, 3, "tau") == 0;
    start(pythia, hasTaus);
    Figures figures;
    for (const Vec4 &beams : beamsOf(name + ".lhe")) {
        figures.events++;
        if (!pythia.next()) {
            figures.failed++;
            continue;
        }
        Vec4 left = beams;
        for (const Particle &particle : pythia.event)
            if (particle.isFinal()) left -= particle.p();
        figures.imbalance = max(figures.imbalance, max(left.pAbs(), abs(left.e())) / beams.mCalc());
        figures.vertexZ2.add(pow2(pythia.event[3].zProd()));
        measureMasses(pythia, figures);
        measurePhotons(pythia.event, figures);
        if (hasTaus) measureTaus(pythia.event, figures);
    }
    printf("%-18s %d events, %d failed, imbalance %.0e, masses move by %.0e\n", name.c_str(), figures.events,
           figures.failed, figures.imbalance, figures.massShift);
    check(figures.events == pythia.mode("Main:numberOfEvents"), "the number of events");
    check(figures.failed < 1e-3 * figures.events, "too many events fail");
    check(figures.imbalance < 1e-6, "the final particles do not add up to the beams");
    check(figures.massShift < 1e-6, "a resonance's mass moves");
    return figures;
}

// Pythia's own pairs of 5 GeV from two photons, with its own spin correlation.
static Figures ownTaus(const string &xml, int rapidity) {
    Pythia pythia(xml, false);
    for (auto setting : {"Beams:frameType = 2", "Beams:idA = 22", "Beams:idB = 22", "Photon:ProcessType = 4",
                         "PhotonCollision:gmgm2tautau = on", "PartonLevel:MPI = off"})
        pythia.readString(setting);
    pythia.settings.parm("Beams:eA", 2.5 * exp(rapidity));
    pythia.settings.parm("Beams:eB", 2.5 * exp(-rapidity));
    start(pythia, true);
    Figures figures;
    for (int i = 0; i < 40000; i++)
        if (pythia.next()) measureTaus(pythia.event, figures);
    return figures;
}

int main(int count, char **arguments) {
    try {
        map<string, Figures> all;
        for (int i = 2; i < count; i++) all[arguments[i]] = shower(arguments[1], arguments[i]);

        for (auto name : {"single-w-yfs", "muon-yfs", "single-w-coherent", "muon-coherent"}) {
            const Figures &f = all.at(name);
            printf("%-18s photons in the gap: %.4f in the file, %.4f added; %d photons from the lost electron\n", name,
                   f.gapInFile.value(), f.gapAdded.value(), f.fromLost);
            check(f.fromLost == 0, "the lost electron radiates");
        }
        for (auto name : {"muon-coherent", "spectrum-coherent"})
            check(all.at(name).fromOtherLeptons == 0, "a lepton radiates twice");
        compare("photons near the muon, Pythia's and coherent", all.at("muon-yfs").nearMuon,
                all.at("muon-coherent").nearMuon);

        const Mean &fromW = all.at("tau-from-w").tauMinus;
        printf("polarisation of a tau from a W: %.3f +- %.3f\n", fromW.value(), fromW.error());
        check(abs(fromW.value() + 1) < 4 * fromW.error(), "a tau from a W is not left-handed");
        for (int rapidity : {0, 1}) {
            const Figures &ours = all.at("tau-pairs-" + to_string(rapidity)), theirs = ownTaus(arguments[1], rapidity);
            compare("tau correlation at rapidity " + to_string(rapidity), ours.tauPair, theirs.tauPair);
            printf("  ours with axes from the pair's frame: %.3f\n", ours.tauPairAtRest.value());
        }
        check(abs(sqrt(all.at("belle2").vertexZ2.value()) / 0.35 - 1) < 0.03, "the vertex has the wrong spread");
    } catch (const std::exception &failure) {
        check(false, failure.what());
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0;
}
