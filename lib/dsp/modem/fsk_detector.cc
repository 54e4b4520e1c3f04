#include "fsk_detector.h"

#include "tune.h"

#include <cmath>

namespace gr::satstation::dsp {
namespace {

constexpr double gmsk_index = 0.5, gmsk_bandwidth_time = 0.5;
// The shortest frame, at a level where none decodes, still gives twice this.
constexpr float least_evidence = 10;

bool are_within(fsk_guess a, fsk_guess b, double centres, double indices)
{
    return std::abs(a.centre - b.centre) < centres && std::abs(a.index - b.index) < indices;
}

} // namespace

fsk_detector::fsk_detector(size_t samples_per_symbol)
    : d_spectrum(samples_per_symbol, true), d_search(0.6 * samples_per_symbol),
      d_receiver(gmsk_bandwidth_time)
{
}

fsk_receiver::trial fsk_detector::best_trial(const fsk_search::result& found)
{
    if (d_previous && are_within(*d_previous, found.best, TUNE(TRF, 0.06), TUNE(TRH, 0.15))) {
        auto tracked = d_receiver.attempt(d_spectrum, *d_previous, fsk_receiver::tracking_memory);
        if (tracked.timing.evidence > TUNE(TRE, 10))
            return tracked;
    }
    std::vector<fsk_guess> distinct;
    fsk_receiver::trial best;
    for (const auto& guess : {d_previous, {found.with_known_index}, {found.best}}) {
        const auto is_alike = [&](fsk_guess other) {
            return are_within(*guess, other, 0.03, 0.07);
        };
        if (!guess || std::any_of(distinct.begin(), distinct.end(), is_alike))
            continue;
        distinct.push_back(*guess);
        if (auto tried = d_receiver.attempt(d_spectrum, *guess, fsk_receiver::searching_memory);
            tried.fit > best.fit)
            best = std::move(tried);
    }
    return best;
}

const detection& fsk_detector::detect(const complex* window)
{
    d_spectrum.load_levelled(window);
    const auto found = d_search.find(d_spectrum, d_receiver.known_index().value_or(gmsk_index));
    if (found.evidence < least_evidence) {
        d_previous.reset();
        return d_result = {};
    }
    auto chosen = best_trial(found);
    d_receiver.converge(chosen, fsk_receiver::coherent_memory, d_result);
    d_previous =
        d_receiver.remember(chosen, d_result) ? std::optional(chosen.guess()) : std::nullopt;
    return d_result;
}

} // namespace gr::satstation::dsp
