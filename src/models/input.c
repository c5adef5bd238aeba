#include "models/model.h"

#include <assert.h>
#include <stdlib.h>

#include "dsp/maths.h"

bool
eve_input_allocate(eve_input *input, size_t n_hops)
{
    size_t span = eve_input_hops(input, EVE_SPAN_S) * input->hop_frames;
    input->n_controls = eve_next_power_of_two(n_hops);
    input->controls = calloc(input->n_controls, sizeof *input->controls);
    bool ok = input->controls != NULL;
    for (size_t c = 0; ok && c < input->n_channels; c++)
        ok = eve_ring_init(&input->voice[c], n_hops * input->hop_frames, span);
    return ok;
}

void
eve_input_release(eve_input *input)
{
    for (size_t c = 0; c < EVE_MAX_CHANNELS; c++)
        eve_ring_release(&input->voice[c]);
    free(input->controls);
}

size_t
eve_input_hops(const eve_input *input, double seconds)
{
    return (size_t)ceil(seconds * input->rate_hz / (double)input->hop_frames);
}

static const eve_control *
control_of_hop(const eve_input *input, int64_t hop)
{
    assert(hop > input->newest_hop - (int64_t)input->n_controls);
    if (hop > input->newest_hop)
        hop = input->newest_hop;
    return &input->controls[eve_input_slot(input, hop)];
}

const eve_control *
eve_input_control(const eve_input *input, double frame)
{
    return control_of_hop(input, eve_floor(frame / (double)input->hop_frames));
}

double
eve_input_f0_hz(const eve_input *input, double frame)
{
    double hops = frame / (double)input->hop_frames;
    int64_t whole = eve_floor(hops);
    double from = control_of_hop(input, whole)->f0_hz;
    return from + (hops - (double)whole) * (control_of_hop(input, whole + 1)->f0_hz - from);
}
