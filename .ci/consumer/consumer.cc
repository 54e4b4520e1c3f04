#include <gnuradio/satstation/front_end.h>

int main()
{
    const auto block = gr::satstation::front_end::make(2.4e6, 48e3, 0, "cu8");
    return block->input_signature()->sizeof_stream_item(0) == 2 ? 0 : 1;
}
