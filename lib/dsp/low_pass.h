#pragma once

namespace gr::satstation::dsp {

//! A Kaiser-windowed sinc with unit gain, as a function of time so that it serves any phase.
class low_pass
{
public:
    //! The edges are in cycles per sample.
    low_pass(double pass_edge, double stop_edge, double attenuation_db = 74);

    //! The response is zero beyond this many samples from its centre.
    double half_length() const { return d_half_length; }
    double operator()(double samples_from_centre) const;

private:
    double d_cutoff, d_half_length, d_beta;
};

} // namespace gr::satstation::dsp
