/* The styles that a stream borrows: which one plays, and when each can go back to its owner. */
#include <assert.h>
#include <string.h>

#include "curve/curve.h"
#include "engine/stream.h"

static int
folded(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

static bool
same_but_for_case(const char *a, const char *b)
{
    for (; *a && folded(*a) == folded(*b); a++)
        b++;
    return !*a && !*b;
}

const eve_style *
eve_settings_style_at(const eve_settings *settings, double time_s)
{
    const eve_style *style = settings->style;
    if (!settings->amount_curve || settings->n_cue_styles == 0)
        return style;
    const char *name = eve_curve_style_at(settings->amount_curve, time_s);
    for (size_t i = settings->n_cue_styles; name && i-- > 0;) {
        const eve_named_style *named = &settings->cue_styles[i];
        if (strcmp(named->name, name) == 0)
            return named->style;
        if (same_but_for_case(named->name, name))
            style = named->style;
    }
    return style;
}

static bool
is_among(const eve_named_style *styles, size_t n_styles, const eve_style *style)
{
    for (size_t i = 0; i < n_styles; i++)
        if (styles[i].style == style)
            return true;
    return false;
}

static bool
is_set(const eve_settings *settings, const eve_style *style)
{
    return settings->style == style ||
           is_among(settings->cue_styles, settings->n_cue_styles, style);
}

static bool
is_in_flight(const eve_stream *stream, const eve_style *style)
{
    const eve_model *model = stream->model;
    if (!stream->awake)
        return false;
    if (stream->rendering && model->uses_style && model->uses_style(stream->model_state, style))
        return true;
    int64_t oldest =
        stream->hop - stream->model_hops - (int64_t)eve_input_hops(&stream->input, EVE_HISTORY_S);
    return eve_conductor_names_style(&stream->conductor, oldest, stream->hop + (stream->offset > 0),
                                     style);
}

bool
eve_stream_uses_style(const eve_stream *stream, const eve_style *style)
{
    return style && (is_set(&stream->settings, style) || is_in_flight(stream, style));
}

static void
give_back(const eve_loans *loans, const eve_style *style)
{
    if (loans->returner)
        loans->returner(loans->context, style);
}

void
eve_stream_return_styles(eve_stream *stream)
{
    eve_loans *loans = &stream->loans;
    size_t n_kept = 0;
    for (size_t i = 0; i < loans->n_replaced; i++) {
        const eve_style *style = loans->replaced[i];
        if (is_set(&stream->settings, style))
            continue; /* it has been given again */
        if (is_in_flight(stream, style))
            loans->replaced[n_kept++] = style;
        else
            give_back(loans, style);
    }
    loans->n_replaced = n_kept;
}

static void
let_go(eve_stream *stream, const eve_style *style)
{
    eve_loans *loans = &stream->loans;
    if (!style || is_set(&stream->settings, style))
        return;
    assert(loans->n_replaced < stream->input.n_controls + EVE_MOST_HELD_STYLES);
    if (is_in_flight(stream, style))
        loans->replaced[loans->n_replaced++] = style;
    else
        give_back(loans, style);
}

void
eve_stream_set_style(eve_stream *stream, const eve_style *style)
{
    const eve_style *before = stream->settings.style;
    stream->settings.style = style;
    eve_stream_return_styles(stream);
    let_go(stream, before);
}

void
eve_stream_set_cue_styles(eve_stream *stream, const eve_named_style *styles, size_t n_styles)
{
    const eve_named_style *before = stream->settings.cue_styles;
    size_t n_before = stream->settings.n_cue_styles;
    stream->settings.cue_styles = styles;
    stream->settings.n_cue_styles = n_styles;
    eve_stream_return_styles(stream);
    for (size_t i = 0; i < n_before; i++)
        if (!is_among(before, i, before[i].style))
            let_go(stream, before[i].style);
}

void
eve_stream_set_style_returner(eve_stream *stream, eve_style_returner *returner, void *context)
{
    stream->loans.returner = returner;
    stream->loans.context = context;
}
