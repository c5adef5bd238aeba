/* Warnings: of choices that do not do what they seem to, and of how a file came out. */
#ifndef EVE_MORPH_ADVICE_H
#define EVE_MORPH_ADVICE_H

#include "morph/options.h"

/* A parameter that another choice puts out of action. */
void advise_on_params(const options *o);

/* An instrument given to a model for voices, or the reverse. */
void advise_on_style(const options *o, const eve_style *style, const char *name);

/* Any style, for a model that takes none. word is the first that the curve names, or NULL. */
void advise_on_unused_style(const options *o, const char *word);

/* What was wrong with a file, what it lost, and why it did not change. */
void advise_on_result(const effect *how, const render_job *job, const render_report *report);

#endif
