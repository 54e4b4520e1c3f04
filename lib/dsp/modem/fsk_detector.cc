#include "fsk_detector.h"

#include "tune.h"

#include <cmath>
#include <cstdio>

namespace gr::satstation::dsp {
namespace {

constexpr double largest_index = 12;

float first_memory(const fsk_shape& shape)
{
    return shape.samples_per_symbol == 4 ? TUNE(MEM0, 0.65) : 0;
}

bool are_alike(fsk_guess a, fsk_guess b)
{
    return std::abs(a.centre - b.centre) < TUNE(ALIKEF, 0.03) && std::abs(a.index - b.index) < 0.07;
}

float share_of_transitions(const std::vector<float>& soft)
{
    std::vector<float> transitions(soft.size());
    for (size_t k = 1; k < soft.size(); ++k)
        transitions[k] = (soft[k] > 0) != (soft[k - 1] > 0) ? 1 : 0;
    return middle_mean(transitions);
}

} // namespace

fsk_detector::fsk_detector(size_t samples_per_symbol, std::optional<fsk_guess> usual_tones)
    : d_usual_tones(usual_tones), d_spectrum(samples_per_symbol, !usual_tones),
      d_search(std::min(samples_per_symbol * (usual_tones ? 0.3 : 0.6), largest_index))
{
    for (const size_t rate : {4, 8, 16})
        d_filters[rate] = window_spectrum::make_low_pass(0.35 * rate, 0.5 * rate);
    if (usual_tones)
        d_known_index = usual_tones->index;
}

std::vector<fsk_guess> fsk_detector::guesses(const fsk_search::result& found) const
{
    std::vector<fsk_guess> distinct;
    for (const auto& guess : {d_previous, d_usual_tones, {found.with_known_index}, {found.best}}) {
        const auto is_alike = [&](fsk_guess other) { return are_alike(*guess, other); };
        if (guess && std::none_of(distinct.begin(), distinct.end(), is_alike))
            distinct.push_back(*guess);
    }
    return distinct;
}

fsk_detector::trial fsk_detector::attempt(fsk_guess guess)
{
    trial tried;
    tried.centre = window_spectrum::on_grid(guess.centre);
    const size_t rate = guess.index < 1.6 ? 4 : guess.index < 4.5 ? 8 : 16;
    const double bandwidth_time = d_usual_tones ? 1.5 : rate == 4 ? 0.5 : 0.7;
    tried.shape = {guess.index, bandwidth_time, guess.centre - tried.centre, rate};
    tried.samples = d_spectrum.extract(tried.centre, d_filters[rate], rate);
    const auto fits =
        fsk_sequence::scan_timing(tried.samples, tried.shape, first_memory(tried.shape));
    tried.timing = d_clock_finder.find(fits);

    std::vector<float> symbol_fits(detected_symbols);
    const float* fit = fits.data() + (fits.size() - 4 * detected_symbols) / 2;
    for (size_t k = 0; k < detected_symbols; ++k, fit += 4)
        symbol_fits[k] = (fit[0] + fit[1] + fit[2] + fit[3]) / 4;
    tried.fit =
        (tapered_mean(symbol_fits) + tried.timing.swing) / std::sqrt(static_cast<float>(rate));
    if (rate > 4)
        tried.fit *= TUNE(WIDEB, 0.93);
    return tried;
}

void fsk_detector::converge(trial& chosen)
{
    const auto round = [this](float next_memory) {
        d_sequence.detect(d_result.soft);
        d_sequence.refine(d_result.soft, next_memory);
    };
    d_sequence.start(chosen.shape, first_memory(chosen.shape));
    d_sequence.set_clock(chosen.samples, chosen.timing.clock);
    round(TUNE(MEM1, 0.75));
    round(TUNE(MEM2, 0.85));
    chosen.timing = d_clock_finder.find(
        fsk_sequence::scan_timing(chosen.samples, d_sequence.shape(), d_sequence.memory()));
    d_sequence.set_clock(chosen.samples, chosen.timing.clock);
    round(TUNE(MEM3, 0.93));
    for (int i = 0; i < TUNE(EXTRA, 0); ++i) {
        if (TUNE(LEARN, 1) > 1)
            d_sequence.learn_waveforms();
        round(TUNE(MEM3, 0.93));
    }
    if (TUNE(LEARN, 1) && d_sequence.memory() > 0)
        d_sequence.learn_waveforms();
    d_sequence.detect(d_result.soft);
    chosen.shape = d_sequence.shape();
}

void fsk_detector::remember(const trial& chosen)
{
    d_clock_finder.remember(chosen.timing);
    d_previous.reset();
    // A steady carrier fits perfectly, but is no packet.
    const float transitions = share_of_transitions(d_result.soft);
    if (chosen.timing.evidence < TUNE(PREVE, 6) || transitions < 0.15F ||
        chosen.shape.index > largest_index)
        return;
    d_previous = {*d_result.carrier, chosen.shape.index};
    if (chosen.timing.evidence > 14 && std::abs(transitions - 0.5F) < 0.15F)
        d_known_index = chosen.shape.index;
}

const detection& fsk_detector::detect(const complex* window)
{
    d_spectrum.load_levelled(window);
    const fsk_search::result found = d_search.find(d_spectrum, d_known_index);
    trial best;
    for (const fsk_guess guess : guesses(found))
        if (trial tried = attempt(guess); tried.fit > best.fit)
            best = std::move(tried);
    const trial first = best;
    converge(best);
    d_result.clock = best.timing.clock;
    d_result.snr = d_sequence.snr();
    d_result.carrier = best.centre + best.shape.carrier;
    remember(best);
    if (TUNE(DEBUG, 0))
        std::fprintf(stderr,
                     "spec ev %6.1f f %.3f h %.1f | chose f %.3f h %.2f t %.2f ev %4.1f | f %.4f h "
                     "%.3f t %.2f per %.4f ev %4.1f mem %.2f snr %.1f\n",
                     found.evidence, found.best.centre, found.best.index, first.centre,
                     first.shape.index, first.timing.clock.middle_time - 384, first.timing.evidence,
                     *d_result.carrier, best.shape.index, best.timing.clock.middle_time - 384,
                     best.timing.clock.period, best.timing.evidence, d_sequence.memory(),
                     10 * std::log10(d_result.snr));
    return d_result;
}

} // namespace gr::satstation::dsp
