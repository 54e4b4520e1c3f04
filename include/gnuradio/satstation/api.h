#pragma once

#include <gnuradio/attributes.h>

#define SATSTATION_API __GR_ATTR_EXPORT
