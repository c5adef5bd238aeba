/* Asking before a file is replaced. With two recordings in a folder, `*.wav` names one as output.
 */
#ifndef EVE_TOOLS_CLI_CONSENT_H
#define EVE_TOOLS_CLI_CONSENT_H

#include <stdbool.h>
#include <stddef.h>

/* Whether writing to this path would replace a file. */
bool consent_needed(const char *path);

/* For this file and n_more others. A script is not asked, and agrees. */
bool consent_given(const char *path, size_t n_more);

#endif
