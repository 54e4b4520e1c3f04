#include "fsk_receiver.h"

#include "tune.h"

#include <cmath>

namespace gr::satstation::dsp {
namespace {

constexpr float clean_snr = 30; // more rounds would not change a decision

float share_of_transitions(const std::vector<float>& soft)
{
    std::vector<float> transitions(soft.size());
    for (size_t k = 1; k < soft.size(); ++k)
        transitions[k] = (soft[k] > 0) != (soft[k - 1] > 0) ? 1 : 0;
    return middle_mean(transitions);
}

float mean_fit(const std::vector<float>& fits)
{
    std::vector<float> symbol_fits(detected_symbols);
    const float* fit = fits.data() + (fits.size() - 4 * detected_symbols) / 2;
    for (size_t k = 0; k < detected_symbols; ++k, fit += 4)
        symbol_fits[k] = (fit[0] + fit[1] + fit[2] + fit[3]) / 4;
    return tapered_mean(symbol_fits);
}

} // namespace

fsk_receiver::fsk_receiver(double bandwidth_time) : d_bandwidth_time(bandwidth_time)
{
    for (const size_t rate : {4, 8, 16})
        d_filters[rate] = window_spectrum::make_low_pass(0.35 * rate, 0.5 * rate);
}

fsk_receiver::trial fsk_receiver::attempt(window_spectrum& spectrum, fsk_guess guess, float memory)
{
    const size_t rate = guess.index < 1.6 ? 4 : guess.index < 4.5 ? 8 : 16;
    const bool is_wide = rate > 4;
    trial tried;
    tried.centre = window_spectrum::on_grid(guess.centre);
    tried.shape = {guess.index, std::max(d_bandwidth_time, is_wide ? 0.7 : 0),
                   guess.centre - tried.centre, rate};
    tried.memory = is_wide ? 0 : memory;
    tried.samples = spectrum.extract(tried.centre, d_filters[rate], rate);
    const auto fits = fsk_sequence::scan_timing(tried.samples, tried.shape, tried.memory);
    tried.timing = d_clock_finder.find(fits);
    // Without memory, noise fits better than it should.
    const float handicap = is_wide ? 0.93F : 1;
    tried.fit =
        handicap * (mean_fit(fits) + tried.timing.swing) / std::sqrt(static_cast<float>(rate));
    return tried;
}

void fsk_receiver::converge(trial& chosen, float most_memory, detection& result)
{
    const auto round = [&](float next_memory) {
        d_sequence.detect(result.soft);
        d_sequence.refine(result.soft, std::min(next_memory, most_memory));
    };
    d_sequence.start(chosen.shape, std::min(chosen.memory, most_memory));
    d_sequence.set_clock(chosen.samples, chosen.timing.clock);
    if (chosen.memory < tracking_memory) {
        round(0.75F);
        if (d_sequence.snr() < clean_snr)
            round(tracking_memory);
        chosen.timing = d_clock_finder.find(
            fsk_sequence::scan_timing(chosen.samples, d_sequence.shape(), d_sequence.memory()));
        d_sequence.set_clock(chosen.samples, chosen.timing.clock);
    }
    round(coherent_memory);
    if (d_sequence.memory() > 0)
        d_sequence.learn_waveforms();
    d_sequence.detect(result.soft);
    chosen.shape = d_sequence.shape();
    result.clock = chosen.timing.clock;
    result.snr = d_sequence.snr();
    result.carrier = chosen.guess().centre;
}

bool fsk_receiver::remember(const trial& chosen, const detection& result)
{
    d_clock_finder.remember(chosen.timing);
    // A steady carrier fits perfectly, but is no packet.
    const float transitions = share_of_transitions(result.soft);
    if (chosen.timing.evidence < TUNE(PREVE, 6) || transitions < 0.15F ||
        chosen.shape.index > fsk_search::largest_index)
        return false;
    if (chosen.timing.is_clear() && std::abs(transitions - 0.5F) < 0.15F)
        d_known_index = chosen.shape.index;
    return true;
}

} // namespace gr::satstation::dsp
