#include "coding/lrpt_deframer.h"
#include "dsp/lrpt_demodulator.h"
#include "flushing_block.h"
#include "reception_log.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/satstation/lrpt.h>

namespace gr::satstation {
namespace {

class lrpt_demodulator_impl : public lrpt_demodulator, public flushing_block<float>
{
public:
    explicit lrpt_demodulator_impl(double sample_rate)
        : gr::block("lrpt_demodulator", io_signature::make(1, 1, sizeof(gr_complex)),
                    io_signature::make(1, 1, sizeof(float))),
          d_demodulator(sample_rate)
    {
        set_relative_rate(2 * dsp::lrpt_symbol_rates[0] / sample_rate);
        set_tag_propagation_policy(TPP_DONT);
    }

private:
    void process(const void* input, size_t count, std::vector<float>& output) override
    {
        tag(d_demodulator.process(static_cast<const gr_complex*>(input), count, output));
    }

    void flush(std::vector<float>& output) override { tag(d_demodulator.flush(output)); }

    void tag(const std::vector<dsp::lrpt_demodulator::report>& reports)
    {
        for (const auto& report : reports) {
            pmt::pmt_t fields = pmt::make_dict();
            for (const auto& [key, value] :
                 {std::pair("offset", report.offset_s), std::pair("period", report.bit_period_s),
                  std::pair("snr_db", report.snr_db),
                  std::pair("frequency_error", report.frequency_hz)})
                fields = pmt::dict_add(fields, pmt::mp(key), pmt::from_double(value));
            add_item_tag(0, nitems_written(0) + report.index, pmt::mp("reception"), fields);
        }
    }

    dsp::lrpt_demodulator d_demodulator;
};

class lrpt_deframer_impl : public lrpt_deframer
{
public:
    lrpt_deframer_impl()
        : gr::block("lrpt_deframer", io_signature::make(1, 1, sizeof(float)),
                    io_signature::make(0, 0, 0))
    {
        message_port_register_out(pmt::mp("out"));
    }

    void forecast(int, gr_vector_int& required) override
    {
        required[0] = stream_end::items_required(*this);
    }

    int general_work(int, gr_vector_int& available, gr_vector_const_void_star& inputs,
                     gr_vector_void_star&) override
    {
        const stream_end input(*this, available[0]);
        std::vector<gr::tag_t> tags;
        get_tags_in_window(tags, 0, 0, input.count, pmt::mp("reception"));
        for (const auto& tag : tags)
            d_log.add(tag);
        post(d_deframer.process(static_cast<const float*>(inputs[0]), input.count));
        if (input.is_last)
            post(d_deframer.flush());
        d_log.forget_before(int64_t(nitems_read(0)) - coding::lrpt_deframer::longest_delay);
        consume_each(input.count);
        return 0;
    }

private:
    void post(const std::vector<coding::frame>& frames)
    {
        for (const auto& [vcdu, corrected, flags, start, end] : frames) {
            const auto fields = pmt::dict_add(d_log.describe(start, end), pmt::mp("corrected"),
                                              pmt::from_long(corrected));
            message_port_pub(pmt::mp("out"),
                             pmt::cons(fields, pmt::init_u8vector(vcdu.size(), vcdu)));
        }
    }

    coding::lrpt_deframer d_deframer;
    reception_log d_log;
};

} // namespace

lrpt_demodulator::sptr lrpt_demodulator::make(double sample_rate)
{
    return gnuradio::make_block_sptr<lrpt_demodulator_impl>(sample_rate);
}

lrpt_deframer::sptr lrpt_deframer::make()
{
    return gnuradio::make_block_sptr<lrpt_deframer_impl>();
}

} // namespace gr::satstation
