#include "uart.h"

#include "simd.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::satstation::dsp::uart {
namespace {

constexpr int most_slip = 2; // samples by which a byte that follows on may be early or late
// Costs are in units of one bit's level. A pause must cost less than a lone start bit earns.
constexpr float slip_cost = 0.25F, rare_pause_cost = 0.7F, usual_pause_cost = 0.1F;
constexpr double most_rare_share = 0.15;
constexpr int smoothing_bytes = 12; // each side

//! How much better than an idle line a byte explains the levels, for each place it could start.
SATSTATION_HOT_LOOP std::vector<float> byte_gains(const std::vector<float>& levels)
{
    double total = 0;
    for (const float level : levels)
        total += std::abs(level);
    const float scale = total > 0 ? levels.size() / total : 0;
    std::vector<float> gains(levels.size() - samples_per_byte);
    for (size_t i = 0; i < gains.size(); ++i) {
        float sum = levels[i];
        for (int bit = 1; bit <= 8; ++bit) {
            const float level = levels[i + bit * samples_per_bit];
            sum += level < 0 ? level : 0;
        }
        gains[i] = -scale * sum;
    }
    return gains;
}

//! The starts whose gains, less the costs of slips and pauses, have the largest sum.
std::vector<int> best_starts(const std::vector<float>& gains, float pause_cost)
{
    constexpr int lead = samples_per_byte + most_slip, none = -1;
    const int count = static_cast<int>(gains.size());
    std::vector<float> padded(count + lead, -INFINITY);
    float* totals = padded.data() + lead; // of the best arrangement whose last byte starts here
    std::vector<int> previous(count);
    float best_total = 0;
    int best = none;
    for (int i = 0; i < count; ++i) {
        const int due = i - samples_per_byte;
        if (totals[due] > best_total) {
            best_total = totals[due];
            best = due;
        }
        float total = best_total - pause_cost;
        int from = best;
        for (int slip = -most_slip; slip <= most_slip; ++slip) {
            const float following = totals[due + slip] - slip_cost * std::abs(slip);
            from = following > total ? due + slip : from;
            total = following > total ? following : total;
        }
        totals[i] = total + gains[i];
        previous[i] = from;
    }
    std::vector<int> starts;
    for (int i = best; i > 0; i = previous[i])
        starts.push_back(i);
    std::reverse(starts.begin(), starts.end());
    return starts;
}

bool follows_on(const std::vector<int>& starts, size_t k)
{
    return starts[k] - starts[k - 1] <= samples_per_byte + most_slip;
}

//! Weighted by gain, so that noise between packets counts for little.
bool pauses_are_rare(const std::vector<int>& starts, const std::vector<float>& gains)
{
    double after_pause = 0, all = 0;
    for (size_t k = 1; k < starts.size(); ++k) {
        const double weight = gains[starts[k]] * gains[starts[k]];
        all += weight;
        after_pause += follows_on(starts, k) ? 0 : weight;
    }
    return after_pause <= most_rare_share * all;
}

//! Moves each start by a fraction of a sample, towards the peak of its gain.
std::vector<double> refine(const std::vector<int>& starts, const std::vector<float>& gains)
{
    double curvature = 0;
    for (const int i : starts)
        curvature += (2 * gains[i] - gains[i - 1] - gains[i + 1]) / starts.size();
    std::vector<double> refined(starts.begin(), starts.end());
    for (size_t k = 0; k < starts.size() && curvature > 0; ++k) {
        const double slope = (gains[starts[k] + 1] - gains[starts[k] - 1]) / 2;
        refined[k] += std::clamp(slope / curvature, -1.0, 1.0);
    }
    return refined;
}

//! Byte \p k's place on the straight line through the starts of its neighbours in one run.
byte_timing fit_clock(const double* run, int count, int k)
{
    const int first = std::max(k - smoothing_bytes, 0),
              end = std::min(k + smoothing_bytes + 1, count);
    const double middle = (first + end - 1) / 2.0;
    const double mean = std::accumulate(run + first, run + end, 0.0) / (end - first);
    double moment = samples_per_byte, spread = 1; // leans to the nominal clock in a short run
    for (int i = first; i < end; ++i) {
        moment += (i - middle) * (run[i] - mean);
        spread += (i - middle) * (i - middle);
    }
    const double bit_period = moment / spread / bits_per_byte;
    // The gains assume the nominal clock, so they place the middle of a byte rather than its start.
    const double stretch = 4.5 * (bit_period - samples_per_bit);
    return {mean + (k - middle) * moment / spread - stretch, bit_period, k > 0};
}

} // namespace

std::vector<byte_timing> find_bytes(const std::vector<float>& levels)
{
    if (levels.size() <= samples_per_byte)
        return {};
    const auto gains = byte_gains(levels);
    auto starts = best_starts(gains, rare_pause_cost);
    if (!pauses_are_rare(starts, gains))
        starts = best_starts(gains, usual_pause_cost);
    const auto refined = refine(starts, gains);
    std::vector<byte_timing> bytes;
    for (size_t first = 0, end = 1; first < starts.size(); first = end++) {
        while (end < starts.size() && follows_on(starts, end))
            ++end;
        for (size_t k = first; k < end; ++k)
            bytes.push_back(fit_clock(&refined[first], end - first, k - first));
    }
    return bytes;
}

} // namespace gr::satstation::dsp::uart
