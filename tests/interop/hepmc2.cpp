// Reads a HepMC2 file and the HepMC3 file of the same run with the HepMC3 library, and fails unless they hold the same
// events. reader.cpp checks the physics of the second, whose header must also give back the script.
//   hepmc2 FILE.hepmc2 FILE.hepmc SCRIPT
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/ReaderAscii.h>
#include <HepMC3/ReaderAsciiHepMC2.h>

#include <cmath>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <set>
#include <stdexcept>

using namespace HepMC3;

static void require(bool holds, const std::string &what) {
    if (!holds) throw std::runtime_error(what);
}

template <class Kind> static double attribute(const GenParticlePtr &p, const char *name) {
    auto found = p->attribute<Kind>(name);
    return found ? found->value() : 0;
}

// Each particle with the codes of its parents. The two readers put particles in different orders.
static std::multiset<std::vector<double>> particles(GenEvent &event) {
    std::multiset<std::vector<double>> all;
    for (auto p : event.particles()) {
        auto k = p->momentum();
        std::vector<double> numbers = {k.px(), k.py(), k.pz(), k.e(), p->generated_mass()};
        numbers.insert(numbers.end(), {1.0 * p->pid(), 1.0 * p->status()});
        numbers.insert(numbers.end(), {attribute<IntAttribute>(p, "flow1"), attribute<IntAttribute>(p, "flow2")});
        std::multiset<double> parents;
        if (p->status() != 4)
            for (auto parent : p->production_vertex()->particles_in()) parents.insert(parent->pid());
        numbers.insert(numbers.end(), parents.begin(), parents.end());
        all.insert(numbers);
    }
    return all;
}

// HepMC2 has the direction of each spin, which lies along the momentum or against it.
static void compareSpins(GenEvent &two, GenEvent &three) {
    for (auto p : three.particles()) {
        double helicity = attribute<IntAttribute>(p, "helicity");
        for (auto q : two.particles()) {
            if (helicity == 0 || q->status() != p->status() || q->momentum() != p->momentum()) continue;
            double theta = attribute<DoubleAttribute>(q, "theta"), phi = attribute<DoubleAttribute>(q, "phi");
            auto k = q->momentum();
            double across = std::cos(phi) * k.px() + std::sin(phi) * k.py();
            double along = std::sin(theta) * across + std::cos(theta) * k.pz();
            require(std::abs(along / k.length() - helicity) < 1e-9, "a spin does not fit its helicity");
        }
    }
}

static void compareScript(const GenRunInfo &run, const std::string &path) {
    std::ifstream file(path);
    std::string name = "source:" + path.substr(path.rfind('/') + 1), text = run.attribute_as_string(name);
    for (int piece = 2; !run.attribute_as_string(name + "." + std::to_string(piece)).empty(); piece++)
        text += run.attribute_as_string(name + "." + std::to_string(piece));
    require(text == std::string(std::istreambuf_iterator<char>(file), {}), "the header does not give back the script");
}

int main(int count, char **arguments) {
    try {
        require(count == 4, "usage: hepmc2 FILE.hepmc2 FILE.hepmc SCRIPT");
        ReaderAsciiHepMC2 second(arguments[1]);
        ReaderAscii third(arguments[2]);
        long events = 0;
        GenEvent two, three;
        for (; third.read_event(three) && !third.failed(); events++) {
            require(second.read_event(two) && !second.failed(), "the file ends early");
            require(two.event_number() == three.event_number(), "an event's number differs");
            require(two.run_info()->weight_names() == three.run_info()->weight_names(), "the weights' names differ");
            require(two.weights() == three.weights(), "a weight differs");
            require(two.cross_section()->xsec(0) == three.cross_section()->xsec(0), "a cross section differs");
            require(two.momentum_unit() == Units::GEV, "the unit is not GeV");
            require(two.vertices().size() == three.vertices().size(), "the vertices differ");
            for (auto vertex : two.vertices())
                require(vertex->position() == three.vertices()[0]->position(), "a vertex's position differs");
            require(particles(two) == particles(three), "a particle differs");
            compareSpins(two, three);
        }
        require(events > 0 && (!second.read_event(two) || second.failed()), "the numbers of events differ");
        compareScript(*third.run_info(), arguments[3]);
        std::printf("%ld events, the same as in HepMC3\n", events);
    } catch (const std::exception &failure) {
        std::printf("FAILED: %s\n", failure.what());
        return 1;
    }
}
