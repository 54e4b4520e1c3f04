#include "low_pass.h"

#include "simd.h"

#include <cmath>

namespace gr::satstation::dsp {
namespace {

double bessel_i0(double x)
{
    double sum = 1, term = 1;
    for (int k = 1; term > 1e-10 * sum; ++k) {
        term *= x * x / (4.0 * k * k);
        sum += term;
    }
    return sum;
}

} // namespace

low_pass::low_pass(double pass_edge, double stop_edge, double attenuation_db)
    : d_cutoff((pass_edge + stop_edge) / 2),
      d_half_length((attenuation_db - 7.95) / (14.36 * (stop_edge - pass_edge)) / 2 + 0.5),
      d_beta(0.1102 * (attenuation_db - 8.7))
{
}

double low_pass::operator()(double samples_from_centre) const
{
    const double across = samples_from_centre / d_half_length;
    if (std::abs(across) >= 1)
        return 0;
    const double angle = 2 * pi * d_cutoff * samples_from_centre;
    const double sinc = angle == 0 ? 1 : std::sin(angle) / angle;
    const double window = bessel_i0(d_beta * std::sqrt(1 - across * across)) / bessel_i0(d_beta);
    return 2 * d_cutoff * sinc * window;
}

} // namespace gr::satstation::dsp
