// Reads an event file with the HepMC3 library, and fails unless it holds what is expected.
//   reader FILE EVENTS unit|weighted SQRT_S WEIGHT SIGMA [WEIGHT SIGMA]...
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/LHEF.h>
#include <HepMC3/ReaderAscii.h>
#include <HepMC3/ReaderLHEF.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <map>
#include <set>
#include <stdexcept>

using namespace HepMC3;

struct Expected {
    long events;
    bool weighted;
    double sqrtS;
    std::vector<std::string> names;
    std::vector<double> sigmas;
};

static void require(bool holds, const std::string &what) {
    if (!holds) throw std::runtime_error(what);
}

static bool agree(double a, double b) { return std::abs(a - b) <= 1e-9 * std::abs(b); }

// What the events of either format add up to.
class Sample {
public:
    explicit Sample(const Expected &expected) : expected(expected), sums(expected.names.size()), squares(sums) {}

    void add(const std::vector<double> &weights) {
        require(weights.size() == sums.size(), "an event has the wrong number of weights");
        require(expected.weighted || std::abs(weights[0]) == 1, "an unweighted event has a weight");
        for (size_t w = 0; w < sums.size(); w++) {
            sums[w] += weights[w];
            squares[w] += weights[w] * weights[w];
        }
        events++;
    }

    void balance(const FourVector &lost) {
        for (double component : {lost.px(), lost.py(), lost.pz(), lost.e()}) {
            require(std::abs(component) <= 1e-9 * expected.sqrtS, "momentum is not conserved");
            imbalance = std::max(imbalance, std::abs(component) / expected.sqrtS);
        }
    }

    void onShell(const FourVector &p, double mass) const {
        require(std::abs(p.m2() - mass * mass) <= 1e-9 * expected.sqrtS * expected.sqrtS, "a mass does not fit its momentum");
    }

    // Each colour line joins one quark to one antiquark.
    static void colour(const std::vector<std::array<long, 3>> &codeAndTags) {
        std::map<long, std::pair<int, int>> ends;
        for (auto [code, tag, antitag] : codeAndTags) {
            bool quark = std::abs(code) <= 6;
            require((tag != 0) == (quark && code > 0) && (antitag != 0) == (quark && code < 0), "a colour tag is misplaced");
            if (tag) ends[tag].first++;
            if (antitag) ends[antitag].second++;
        }
        for (auto [tag, count] : ends) require(tag > 500 && count == std::pair(1, 1), "a colour line is open");
    }

    // The mean of each weight is its cross section, in pb or over the nominal one, within five standard deviations.
    // Merged jobs count by events in that mean and by trials in sigma, so the two may also differ by sigma's own error.
    void finish(double sigma, double sigmaError) const {
        require(events == expected.events, "read " + std::to_string(events) + " events");
        require(agree(sigma, expected.sigmas[0]), "the cross section differs");
        for (size_t w = 0; w < sums.size(); w++) {
            double mean = sums[w] / events, error = std::sqrt(std::max(0.0, squares[w] / events - mean * mean) / events);
            double target = expected.sigmas[w] / (expected.weighted ? 1 : sigma);
            require(std::abs(mean - target) <= 5 * error + sigmaError / sigma * target, "the mean of " + expected.names[w] + " is not its cross section");
        }
        std::printf("%ld events, %.6g pb, %zu weights, imbalance %.1e of sqrt(s)\n", events, sigma, sums.size(), imbalance);
    }

private:
    const Expected &expected;
    std::vector<double> sums, squares;
    long events = 0;
    double imbalance = 0;
};

static FourVector finalLessBeams(const GenEvent &event, int beamStatus) {
    FourVector sum;
    for (auto p : event.particles()) {
        if (p->status() == 1) sum += p->momentum();
        if (p->status() == beamStatus) sum -= p->momentum();
    }
    return sum;
}

static void readHepMC(const std::string &path, const Expected &expected) {
    ReaderAscii reader(path);
    Sample sample(expected);
    std::set<int> numbers;
    std::vector<double> sigmas;
    double sigmaError = 0;
    for (GenEvent event; reader.read_event(event) && !reader.failed();) {
        require(event.run_info()->weight_names() == expected.names, "the weights' names differ");
        require(numbers.insert(event.event_number()).second, "an event number repeats");
        sample.add(event.weights());

        auto beams = event.beams();
        require(beams.size() == 2 && beams[0]->status() == 4 && beams[1]->status() == 4, "there are not two beams");
        require(agree((beams[0]->momentum() + beams[1]->momentum()).m(), expected.sqrtS), "the beams are not the nominal ones");

        // With a spread or a spectrum, each nominal beam leads to this event's own, of status 21.
        bool spread = beams[0]->end_vertex() != beams[1]->end_vertex();
        sample.balance(finalLessBeams(event, spread ? 21 : 4));

        for (auto vertex : event.vertices())
            require(vertex->position() == event.vertices()[0]->position(), "the vertices are not at one point");

        std::vector<std::array<long, 3>> tags;
        for (auto p : event.particles()) {
            auto attribute = [&](const char *name) { auto a = p->attribute<IntAttribute>(name); return a ? a->value() : 0; };
            sample.onShell(p->momentum(), p->generated_mass());
            tags.push_back({p->pid(), attribute("flow1"), attribute("flow2")});
            require(p->status() != 2, "a boson has the status of a decayed hadron");
            bool polarised = p->status() == (spread ? 21 : 4) || (p->status() == 1 && p->pid() != 22);
            require(p->pid() == 22 || (std::abs(attribute("helicity")) == 1) == polarised, "a helicity is misplaced");
            if (p->status() == 22) {
                auto daughters = p->end_vertex()->particles_out();
                auto left = p->momentum();
                int fermions = 0;
                for (auto &daughter : daughters) {
                    left -= daughter->momentum();
                    fermions += daughter->pid() != 22;
                }
                require(fermions == 2, "a resonance has not two fermions beside its photons");
                sample.balance(left);
            }
        }
        Sample::colour(tags);

        sigmaError = event.cross_section()->xsec_err(0);
        sigmas.clear();
        for (size_t w = 0; w < expected.names.size(); w++) sigmas.push_back(event.cross_section()->xsec(w));
    }
    require(!sigmas.empty(), "there is no event");
    require(reader.run_info()->attribute_as_string("settings").find("\nSeed = ") != std::string::npos, "the header has no seed");
    for (size_t w = 0; w < sigmas.size(); w++) require(agree(sigmas[w], expected.sigmas[w]), "the cross section of " + expected.names[w] + " differs");
    sample.finish(sigmas[0], sigmaError);
}

static void readLhef(const std::string &path, const Expected &expected) {
    LHEF::Reader reader(path);
    const LHEF::HEPRUP &run = reader.heprup;
    require(reader.version == 3 && std::abs(run.IDWTUP) == (expected.weighted ? 4 : 3), "the version or IDWTUP is wrong");
    require(run.getXSecInfo().neve == expected.events && run.getXSecInfo().totxsec == run.XSECUP[0], "xsecinfo is wrong");
    require(reader.headerBlock.find("name=\"Seed\"") != std::string::npos, "the header has no seed");
    std::vector<std::string> ids;
    for (auto &name : expected.names) ids.push_back(std::to_string(ids.size()) + "_" + name);

    Sample sample(expected);
    while (reader.readEvent()) {
        const LHEF::HEPEUP &event = reader.hepeup;
        std::vector<double> weights;
        for (auto &weight : event.weights) weights.push_back(weight.first);
        sample.add(weights);
        for (size_t w = 1; w < ids.size(); w++) {
            auto &named = event.namedweights.at(w - 1);
            require(named.name == ids[w] && named.weights.at(0) == weights[w], "the weights' names differ");
        }

        // Entry 0 gathers what the beams leave over, and each resonance's entry what it does.
        std::vector<FourVector> lost(event.NUP + 1);
        std::vector<std::array<long, 3>> tags;
        for (int i = 0; i < event.NUP; i++) {
            FourVector p(event.PUP[i][0], event.PUP[i][1], event.PUP[i][2], event.PUP[i][3]);
            auto mothers = event.MOTHUP[i];
            sample.onShell(p, event.PUP[i][4]);
            tags.push_back({event.IDUP[i], event.ICOLUP[i].first, event.ICOLUP[i].second});
            require((event.ISTUP[i] == -1) == (i < 2) && (i >= 2 || std::abs(event.SPINUP[i]) == 1), "the beams are misplaced");
            require(std::abs(event.IDUP[i]) > 16 || std::abs(event.SPINUP[i]) == 1, "a fermion has no helicity");
            bool ofResonance = i >= 2 && event.ISTUP[i] == 1 && mothers.first <= i && event.ISTUP.at(mothers.first - 1) == 2;
            require(i < 2 || mothers == std::pair(1, 2) || ofResonance, "a mother is wrong");
            if (event.ISTUP[i] != 1) lost[i < 2 ? 0 : i + 1] += p;
            if (i >= 2) lost[mothers.first == 1 ? 0 : mothers.first] -= p;
        }
        for (auto &p : lost) sample.balance(p);
        Sample::colour(tags);
    }

    // The library's own conversion to HepMC events.
    ReaderLHEF converter(path);
    GenEvent first;
    converter.read_event(first);
    require(first.weights().size() == ids.size() && first.particles().size() >= 4, "the conversion to HepMC fails");
    auto &labels = converter.run_info()->weight_names();
    // Version 3.3 numbers the weights, and 3.1 only the first. In 3.3 any other name would stand one weight too early.
    require(labels.size() == 1 || labels.size() == ids.size(), "the conversion has the wrong number of names");
    for (size_t w = 0; w < labels.size(); w++)
        require(labels[w] == std::to_string(w), "the conversion mislabels a weight");
    sample.finish(run.XSECUP[0], run.XERRUP[0]);
}

int main(int count, char **arguments) {
    try {
        require(count >= 7 && count % 2 == 1, "usage: reader FILE EVENTS unit|weighted SQRT_S WEIGHT SIGMA [WEIGHT SIGMA]...");
        std::string path = arguments[1];
        Expected expected{std::stol(arguments[2]), std::string(arguments[3]) == "weighted", std::stod(arguments[4]), {}, {}};
        for (int i = 5; i < count; i += 2) {
            expected.names.push_back(arguments[i]);
            expected.sigmas.push_back(std::stod(arguments[i + 1]));
        }
        (path.substr(path.rfind('.')) == ".lhe" ? readLhef : readHepMC)(path, expected);
    } catch (const std::exception &failure) {
        std::printf("FAILED: %s\n", failure.what());
        return 1;
    }
}
