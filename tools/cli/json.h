/* A JSON writer. The output is valid whatever bytes the strings hold, and in any locale.
 *
 *     json_writer json = json_start(stdout);
 *     json_open_object(&json, NULL);
 *     json_number(&json, "f0_hz", 148.2);
 *     json_close_object(&json);
 *
 * key names a member of an object; it is NULL in an array and at the top. Closing the outermost
 * value ends the line. Write errors stay on the stream, for ferror. */
#ifndef EVE_TOOLS_CLI_JSON_H
#define EVE_TOOLS_CLI_JSON_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    FILE *out;
    int depth;
    bool empty; /* nothing is in the innermost array or object yet */
} json_writer;

json_writer json_start(FILE *out);

void json_open_object(json_writer *json, const char *key);
void json_close_object(json_writer *json);
void json_open_array(json_writer *json, const char *key);
void json_close_array(json_writer *json);

/* NULL is written as null, and each byte that is not part of valid UTF-8 as U+FFFD. */
void json_string(json_writer *json, const char *key, const char *text);
/* To 9 significant digits, which holds any float. NaN and infinities are written as null. */
void json_number(json_writer *json, const char *key, double value);
void json_integer(json_writer *json, const char *key, int64_t value);
void json_bool(json_writer *json, const char *key, bool value);
void json_null(json_writer *json, const char *key);

#endif
