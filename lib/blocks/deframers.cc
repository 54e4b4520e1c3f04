#include "coding/ao40_deframer.h"
#include "coding/ax100_deframer.h"
#include "coding/ax25_deframer.h"
#include "coding/fsk_deframer.h"
#include "coding/ngham_deframer.h"
#include "reception_log.h"
#include "stream_end.h"

#include <gnuradio/io_signature.h>
#include <gnuradio/satstation/deframers.h>

namespace gr::satstation {
namespace {

template <class Interface, class Deframer>
class deframer_block : public Interface
{
public:
    template <class... Arguments>
    explicit deframer_block(const char* name, const Arguments&... arguments)
        : gr::block(name, io_signature::make(1, 1, sizeof(float)), io_signature::make(0, 0, 0)),
          d_deframer(arguments...)
    {
        this->message_port_register_out(d_port);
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
        this->get_tags_in_window(tags, 0, 0, input.count, d_tag_key);
        for (const auto& tag : tags)
            d_log.add(tag);
        post(d_deframer.process(static_cast<const float*>(inputs[0]), input.count));
        if (input.is_last)
            post(d_deframer.flush());
        d_log.forget_before(int64_t(this->nitems_read(0)) - Deframer::longest_delay);
        this->consume_each(input.count);
        return 0;
    }

private:
    void post(const std::vector<coding::frame>& frames)
    {
        for (const auto& frame : frames) {
            auto fields = d_log.describe(frame.start, frame.end);
            fields = pmt::dict_add(fields, pmt::mp("corrected"), pmt::from_long(frame.corrected));
            if (frame.flags)
                fields = pmt::dict_add(fields, pmt::mp("flags"), pmt::from_long(*frame.flags));
            const auto data = pmt::init_u8vector(frame.data.size(), frame.data);
            this->message_port_pub(d_port, pmt::cons(fields, data));
        }
    }

    const pmt::pmt_t d_port = pmt::mp("out"), d_tag_key = pmt::mp("reception");
    Deframer d_deframer;
    reception_log d_log;
};

template <class Interface, class Deframer, class... Arguments>
typename Interface::sptr make_deframer(const char* name, const Arguments&... arguments)
{
    return gnuradio::make_block_sptr<deframer_block<Interface, Deframer>>(name, arguments...);
}

} // namespace

ax25_deframer::sptr ax25_deframer::make(bool g3ruh)
{
    return make_deframer<ax25_deframer, coding::ax25_deframer>("ax25_deframer", g3ruh);
}

ngham_deframer::sptr ngham_deframer::make()
{
    return make_deframer<ngham_deframer, coding::ngham_deframer>("ngham_deframer");
}

ao40_deframer::sptr ao40_deframer::make(bool differential)
{
    return make_deframer<ao40_deframer, coding::ao40_deframer>("ao40_deframer", differential);
}

ax100_deframer::sptr ax100_deframer::make(const std::string& variant)
{
    if (variant != "asm" && variant != "rs")
        throw std::invalid_argument("unknown AX100 variant '" + variant + "'; use asm or rs");
    using kind = coding::ax100_deframer::variant;
    return make_deframer<ax100_deframer, coding::ax100_deframer>(
        "ax100_deframer", variant == "asm" ? kind::asm_golay : kind::reed_solomon);
}

fsk_deframer::sptr fsk_deframer::make(const std::vector<uint8_t>& preamble,
                                      const std::vector<uint8_t>& sync_word, bool crc,
                                      const std::string& whitening, bool manchester)
{
    return make_deframer<fsk_deframer, coding::fsk_deframer>(
        "fsk_deframer", coding::fsk_format{preamble, sync_word, crc, whitening, manchester});
}

upsat_deframer::sptr upsat_deframer::make()
{
    return make_deframer<upsat_deframer, coding::upsat_deframer>("upsat_deframer");
}

} // namespace gr::satstation
