#pragma once

#include "clock_finder.h"
#include "fsk_search.h"
#include "fsk_sequence.h"

namespace gr::satstation::dsp {

//! The steps from a guess about FSK to its symbols, which the detectors for IQ and for audio share.
class fsk_receiver
{
public:
    // How much of its phase reference a path keeps from one symbol to the next.
    static constexpr float searching_memory = 0.65F, tracking_memory = 0.85F,
                           coherent_memory = 0.93F;

    struct trial {
        double centre = 0; //!< of the samples
        fsk_shape shape;
        float memory = 0;
        std::vector<complex> samples;
        clock_finder::estimate timing{};
        float fit = -1; //!< the amplitude that the best path explains

        fsk_guess guess() const { return {centre + shape.carrier, shape.index}; }
    };

    //! \p bandwidth_time is that of the Gaussian filter which the sender probably has.
    explicit fsk_receiver(double bandwidth_time);

    trial attempt(window_spectrum& spectrum, fsk_guess guess, float memory);

    //! Refines the trial round by round, with growing memory, and detects its symbols.
    void converge(trial& chosen, float most_memory, detection& result);

    //! Learns from a result. Returns whether it held data, and so is a good guess for the next
    //! window.
    bool remember(const trial& chosen, const detection& result);

    //! The index of the last clear signal.
    std::optional<double> known_index() const { return d_known_index; }

private:
    double d_bandwidth_time;
    std::map<size_t, std::vector<float>> d_filters; // by samples per symbol
    clock_finder d_clock_finder;
    fsk_sequence d_sequence;
    std::optional<double> d_known_index;
};

} // namespace gr::satstation::dsp
