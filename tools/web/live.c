/* The microphone's path. */
#include "web/web.h"

static eve_stream *stream;
static float buffer[WEB_LIVE_FRAMES];

bool
web_live_apply(double rate_hz, bool afresh)
{
    if (afresh || !stream) {
        eve_stream_free(stream);
        stream = NULL;
        web.how.flags = EVE_STREAM_LIVE;
        return effect_stream(&web.how, rate_hz, 1, &stream, &web.error);
    }
    eve_stream_set_amount(stream, web.how.amount);
    eve_stream_set_style(stream, web.how.style);
    eve_stream_set_seed(stream, web.how.seed);
    for (const param_setting *p = web.how.params; p < web.how.params + web.how.n_params; p++)
        if (eve_stream_set_param(stream, p->name, p->value, &web.error) != EVE_OK)
            return false;
    return true;
}

float *
web_live_buffer(void)
{
    return buffer;
}

void
web_live_process(size_t n_frames)
{
    if (stream && n_frames <= WEB_LIVE_FRAMES)
        eve_stream_process(stream, buffer, buffer, n_frames);
}
