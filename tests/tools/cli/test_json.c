/* The JSON writer gives valid text for any input. */
#include <math.h>

#include "base/system.h"
#include "cli/json.h"
#include "support/check.h"

typedef struct {
    json_writer json;
} capture;

static void
start(capture *c)
{
    c->json = json_start(fdopen(eve_open_scratch(), "w+b"));
    assert_non_null(c->json.out);
}

static void
assert_wrote(capture *c, const char *wanted)
{
    char text[1024];
    assert_int_equal(fseek(c->json.out, 0, SEEK_SET), 0);
    text[fread(text, 1, sizeof text - 1, c->json.out)] = '\0';
    assert_int_equal(fclose(c->json.out), 0);
    assert_string_equal(text, wanted);
}

static void
values_nest(void **state)
{
    (void)state;
    capture c;
    start(&c);
    json_open_object(&c.json, NULL);
    json_open_array(&c.json, "empty");
    json_close_array(&c.json);
    json_open_array(&c.json, "a\"b");
    json_integer(&c.json, NULL, INT64_MIN);
    json_bool(&c.json, NULL, true);
    json_close_array(&c.json);
    json_string(&c.json, "none", NULL);
    json_close_object(&c.json);
    assert_wrote(&c, "{\n  \"empty\": [],\n  \"a\\\"b\": [\n    -9223372036854775808,\n    true\n"
                     "  ],\n  \"none\": null\n}\n");
}

static void
numbers_are_finite_or_null(void **state)
{
    (void)state;
    static const struct {
        double value;
        const char *text;
    } cases[] = {{148, "148"},  {-0.25, "-0.25"},    {1.0 / 3, "0.333333333"}, {1e300, "1e+300"},
                 {NAN, "null"}, {-INFINITY, "null"}, {1.5e-7, "1.5e-07"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        capture c;
        start(&c);
        json_number(&c.json, NULL, cases[i].value);
        assert_wrote(&c, cases[i].text);
    }
}

static void
any_bytes_make_a_valid_string(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"\\\"/\n\x1B\x7F", "\"\\\\\\\"/\\u000a\\u001b\\u007f\""},
        {"\xC3\xA9\xE3\x81\x8C\xF4\x8F\xBF\xBF", "\"\xC3\xA9\xE3\x81\x8C\xF4\x8F\xBF\xBF\""},
        {"\xC2\x9B\xC2\xA0", "\"\\u009b\xC2\xA0\""},              /* C1, then a space */
        {"\xE9\"", "\"\\ufffd\\\"\""},                            /* Latin-1 */
        {"\xE3\x81", "\"\\ufffd\\ufffd\""},                       /* cut short */
        {"\xC0\xAF", "\"\\ufffd\\ufffd\""},                       /* overlong */
        {"\xE0\x9F\xBF", "\"\\ufffd\\ufffd\\ufffd\""},            /* overlong */
        {"\xED\xA0\x80", "\"\\ufffd\\ufffd\\ufffd\""},            /* a surrogate */
        {"\xF4\x90\x80\x80", "\"\\ufffd\\ufffd\\ufffd\\ufffd\""}, /* past U+10FFFF */
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        capture c;
        start(&c);
        json_string(&c.json, NULL, cases[i][0]);
        assert_wrote(&c, cases[i][1]);
    }
}

int
main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_nest),
        cmocka_unit_test(numbers_are_finite_or_null),
        cmocka_unit_test(any_bytes_make_a_valid_string),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
