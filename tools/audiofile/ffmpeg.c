#include "config.h"

#include "audiofile/ffmpeg.h"

#include "base/process.h"
#include "cli/text.h"

#include <stdlib.h>

/* Containers that hold their own audio. Playlists, manifests and scripts, which name other files
 * and addresses, are not among them. */
static const char containers[] =
    "mov,matroska,avi,asf,flv,mpegts,mpeg,mxf,rm,aac,ac3,eac3,dts,amr,ape,wv,tta,tak,mpc,mpc8,"
    "shn,dsf,caf,ogg,wav,w64,aiff,flac,mp3";

/* The exit status, or -1 if it did not start. A strict run stops at the first damage. */
static int
run(char *address, bool is_strict, port *wav)
{
    char *argv[] = {
        "ffmpeg", "-nostdin", is_strict ? "-xerror" : "-nostats",
        /* The input. */
        "-protocol_whitelist", "file", "-format_whitelist", (char *)containers, "-i", address,
        /* The output, without ffmpeg's name among its tags. */
        "-map", "0:a:0", "-c:a", "pcm_f32le", "-fflags", "+bitexact", "-f", "wav", "pipe:1", NULL};
    port pipe = {.length = PORT_ENDLESS};
    wav->position = 0;
    eve_child *child = port_cut(wav) ? eve_child_start(argv, -1, &pipe.fd, EVE_CHILD_QUIET) : NULL;
    if (!child)
        return -1;
    if (!port_copy(&pipe, wav))
        eve_child_kill(child);
    port_close(&pipe);
    return abs(eve_child_wait(child));
}

ffmpeg_result
ffmpeg_decode(const char *path, port *wav)
{
    /* With this in front, no name is taken for an option or another kind of address. */
    char *address = text_format("file:%s", path);
    int status = address ? run(address, true, wav) : -1;
    bool is_damaged = status > 0 && wav->length > 0 && !wav->cause;
    if (is_damaged)
        run(address, false, wav);
    free(address);
    if (status < 0)
        return FFMPEG_MISSING;
    return wav->length == 0 ? FFMPEG_REFUSED : is_damaged ? FFMPEG_DAMAGED : FFMPEG_WHOLE;
}
