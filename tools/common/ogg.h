/* What libsndfile leaves to its caller in Ogg files. */
#ifndef EVE_TOOLS_OGG_H
#define EVE_TOOLS_OGG_H

#include "common/port.h"

/* libsndfile draws a stream's serial number from the clock. Replace it by one made from the
 * content, so that the same audio gives the same bytes and different files can still be chained.
 * False if the file could not be read or written. */
bool ogg_settle_serial(port *file);

/* Vorbis and Opus order surround channels differently from the other formats. Gives the place in
 * WAV of a channel of Ogg. */
size_t ogg_channel_in_wav(size_t n_channels, size_t channel);

#endif
