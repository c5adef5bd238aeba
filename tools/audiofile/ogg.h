/* What libsndfile leaves to its caller in Ogg files. A build without libogg finds no comments
 * and no links, and leaves a written file as libsndfile made it. */
#ifndef EVE_TOOLS_AUDIOFILE_OGG_H
#define EVE_TOOLS_AUDIOFILE_OGG_H

#include "audiofile/port.h"

extern const bool ogg_is_built_in;

/* The size of a Vorbis or Opus file's comment packet after the codec's word, up to `room`; 0 if
 * there is none. Copies it too if bytes is not NULL. */
size_t ogg_read_comments(port *file, unsigned char *bytes, size_t room);

/* Files that are joined end to end make a chain, and each of them is a link. */
typedef struct {
    int64_t end;
    int64_t next; /* where the next link starts; 0 if there is none */
    int n_streams;
    bool is_whole;
} ogg_link;

/* False without libogg. */
bool ogg_find_link(port *file, int64_t start, ogg_link *out);

/* How far into the file the encoder must start for ogg_finish to fit such comments in. */
size_t ogg_room_for_comments(size_t n_bytes);

/* Move the pages to the start of the file, with these comments, unless NULL, for the encoder's.
 * libsndfile draws a stream's serial number from the clock; it is replaced by one made from the
 * content, so that the same audio gives the same bytes and different files can still be chained.
 * False if the file could not be read or written. */
bool ogg_finish(port *file, const unsigned char *comments, size_t n_bytes);

/* Vorbis and Opus order surround channels differently from the other formats. Gives the place in
 * WAV of a channel of Ogg. */
size_t ogg_channel_in_wav(size_t n_channels, size_t channel);

#endif
