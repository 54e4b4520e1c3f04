#pragma once

#include "clock_finder.h"
#include "fsk_search.h"
#include "fsk_sequence.h"

namespace gr::satstation::dsp {

//! FSK and GMSK of any index, anywhere in IQ; or AFSK, which is the same thing in audio.
class fsk_detector : public window_detector
{
public:
    //! \p usual_tones, for audio, are tried beside whatever the spectrum suggests.
    fsk_detector(size_t samples_per_symbol, std::optional<fsk_guess> usual_tones = {});
    const detection& detect(const complex* window) override;

private:
    struct trial {
        double centre = 0;
        fsk_shape shape;
        std::vector<complex> samples;
        clock_finder::estimate timing{};
        float fit = -1;
    };

    std::vector<fsk_guess> guesses(const fsk_search::result& found) const;
    trial attempt(fsk_guess guess);
    void converge(trial& chosen);
    void remember(const trial& chosen);

    std::optional<fsk_guess> d_usual_tones;
    window_spectrum d_spectrum;
    fsk_search d_search;
    std::map<size_t, std::vector<float>> d_filters; // by samples per symbol
    clock_finder d_clock_finder;
    fsk_sequence d_sequence;
    double d_known_index = 0.5;
    std::optional<fsk_guess> d_previous; // when the last window held data
    detection d_result;
};

} // namespace gr::satstation::dsp
