#include "morse_timing.h"

#include <algorithm>
#include <cmath>

namespace gr::satstation::dsp {
namespace {

constexpr double shortest_dits = 0.4, longest_dits = 5;
constexpr double spread = 0.2;       // of a length's logarithm
constexpr double pause_score = -4.5; // of any longer space, on top of the cost of its exact length

//! The log probability of each length in ticks, when \p short_share are one dit and the rest three.
std::vector<float> length_scores(double ticks_per_dit, double short_share)
{
    std::vector<float> scores(std::lround(longest_dits * ticks_per_dit) + 1, -INFINITY);
    for (size_t ticks = std::ceil(shortest_dits * ticks_per_dit); ticks < scores.size(); ++ticks) {
        const auto density = [&](double dits) {
            const double deviations = std::log(ticks / (dits * ticks_per_dit)) / spread;
            return std::exp(-deviations * deviations / 2) / (2.5 * spread * ticks);
        };
        scores[ticks] = std::log(short_share * density(1) + (1 - short_share) * density(3));
    }
    return scores;
}

struct path {
    float score = -INFINITY;
    int since = 0; // the tick at which its last mark or space began
};

//! The best of \p paths to extend up to \p tick.
path extend(const std::vector<path>& paths, const std::vector<float>& length_scores, int tick)
{
    path best;
    const int longest = std::min(tick, static_cast<int>(length_scores.size()) - 1);
    for (int length = 1; length <= longest; ++length) {
        const float score = paths[tick - length].score + length_scores[length];
        if (score > best.score)
            best = {score, tick - length};
    }
    return best;
}

} // namespace

keying best_keying(const std::vector<float>& evidence, double ticks_per_dit)
{
    const auto marks = length_scores(ticks_per_dit, 0.55),
               spaces = length_scores(ticks_per_dit, 0.7);
    const int count = static_cast<int>(evidence.size()),
              pause_ticks = static_cast<int>(spaces.size());
    const auto pause = static_cast<float>(pause_score - std::log(ticks_per_dit));
    // Paths that press the key at each tick leave out the evidence so far, which those that release
    // it add back. So a mark earns the evidence between its ends.
    std::vector<path> presses(count + 1), releases(count + 1);
    path resting{0, 0};
    float so_far = 0;
    for (int tick = 0; tick <= count; ++tick) {
        if (tick >= pause_ticks && releases[tick - pause_ticks].score > resting.score)
            resting = {releases[tick - pause_ticks].score, tick - pause_ticks};
        presses[tick] = extend(releases, spaces, tick);
        if (resting.score + pause > presses[tick].score)
            presses[tick] = {resting.score + pause, resting.since};
        presses[tick].score -= so_far;
        releases[tick] = extend(presses, marks, tick);
        releases[tick].score += so_far;
        so_far += tick < count ? evidence[tick] : 0;
    }
    for (int tick = std::max(count - pause_ticks, 0); tick <= count; ++tick)
        if (releases[tick].score > resting.score)
            resting = {releases[tick].score, tick};

    keying result{resting.score, {}};
    for (int end = resting.since; end > 0; end = presses[releases[end].since].since)
        result.marks.emplace_back(releases[end].since, end);
    std::reverse(result.marks.begin(), result.marks.end());
    return result;
}

} // namespace gr::satstation::dsp
