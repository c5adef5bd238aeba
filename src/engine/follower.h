/* Letting the voice's level or pitch set the degree of the effect. */
#ifndef EVE_ENGINE_FOLLOWER_H
#define EVE_ENGINE_FOLLOWER_H

#include "models/model.h"

typedef struct {
    eve_follow what;
    double from, to; /* as eve_stream_set_follow's */
} eve_follow_setting;

static inline bool
eve_follow_adapts(const eve_follow_setting *setting)
{
    return setting->what != EVE_FOLLOW_NOTHING && setting->from == setting->to;
}

/* All zeros is its starting state. */
typedef struct {
    eve_follow what;
    double n_hops, mean, variance; /* of what has been sung, in dB or semitones */
    double degree;
} eve_follower;

/* The factor for the amount at the next hop. */
float eve_follower_step(eve_follower *follower, const eve_follow_setting *setting,
                        const eve_control *control);

#endif
