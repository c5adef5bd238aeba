/* A style as bytes: what comes back, and what is refused. */
#include <string.h>

#include "base/bytes.h"
#include "base/memory.h"
#include "exemplar/packed/layout.h"
#include "exemplar/style.h"
#include "store/sample.h"
#include "support/check.h"
#include "support/failing_alloc.h"

typedef struct {
    eve_style *style;
    unsigned char *bytes;
    size_t n_bytes;
} packed;

static void
pack(packed *p)
{
    free(p->bytes);
    p->n_bytes = eve_style_to_bytes(p->style, NULL, 0);
    p->bytes = malloc(p->n_bytes);
    assert_int_equal(eve_style_to_bytes(p->style, p->bytes, p->n_bytes), p->n_bytes);
}

/* A voice, a pitchless one and a note, all tiny. */
static int
set_up(void **state)
{
    packed *p = *state = calloc(1, sizeof *p);
    eve_exemplar *all[] = {sample_exemplar(100, 0.2, 2), sample_exemplar(0, 0.2, 1),
                           sample_exemplar(120, 0.2, 2)};
    all[2]->instrument = (eve_instrument_info){0.75, 0.25, 0.05, 0.15};
    all[2]->info.instrument = &all[2]->instrument;
    assert_ok(eve_style_adopt(all, 3, &p->style));
    eve_description *description = &p->style->description;
    assert_true(eve_description_set_name(description, "r\xC3\xA2le") &&
                eve_description_set_summary(description, "Low and dry") &&
                eve_description_add_setting(description, "effort", 0.1) &&
                eve_description_add_setting(description, "formant", -2));
    pack(p);
    return 0;
}

static int
tear_down(void **state)
{
    packed *p = *state;
    eve_style_free(p->style);
    free(p->bytes);
    free(p);
    return 0;
}

/* From a block of just that size, for the sanitizer. With `seal`, under a checksum that fits. */
static eve_status
unpack(const unsigned char *bytes, size_t n_bytes, bool seal, eve_error *error)
{
    unsigned char *copy = eve_duplicate(bytes, n_bytes, 1);
    if (seal && n_bytes >= 4)
        eve_bytes_put(copy + n_bytes - 4, 4, EVE_LITTLE_ENDIAN,
                      eve_packed_checksum(copy, n_bytes - 4));
    eve_style *style;
    eve_status status = eve_style_from_bytes(copy, n_bytes, &style, error);
    assert_int_equal(style != NULL, status == EVE_OK);
    eve_style_free(style);
    free(copy);
    return status;
}

static void
everything_comes_back(void **state)
{
    packed *p = *state;
    eve_style *style;
    assert_ok(eve_style_from_bytes(p->bytes, p->n_bytes, &style, NULL));
    memset(p->bytes, 0, p->n_bytes);
    const eve_style_info *info = eve_style_describe(style);
    assert_string_equal(info->name, "r\xC3\xA2le");
    assert_string_equal(info->summary, "Low and dry");
    assert_string_equal(info->settings[0]->name, "effort");
    assert_near(info->settings[0]->value, 0.1, 0);
    assert_near(info->settings[1]->value, -2, 0);
    assert_null(info->settings[2]);
    assert_false(info->instrument);
    assert_int_equal(style->n_exemplars, 3);
    for (size_t i = 0; i < 3; i++)
        assert_true(sample_same_analysis(style->exemplars[i], p->style->exemplars[i]));
    eve_style_free(style);
}

static void
a_style_of_notes_alone_is_an_instrument(void **state)
{
    packed *p = *state;
    eve_style *note;
    assert_ok(eve_style_new((const eve_exemplar *const *)p->style->exemplars + 2, 1, &note));
    eve_style_free(p->style);
    p->style = note;
    pack(p);
    assert_ok(eve_style_from_bytes(p->bytes, p->n_bytes, &note, NULL));
    const eve_style_info *info = eve_style_describe(note);
    assert_true(info->instrument && !info->name[0] && !info->summary[0] && !info->settings[0]);
    eve_style_free(note);
}

static void
nothing_is_written_unless_all_fits(void **state)
{
    packed *p = *state;
    memset(p->bytes, 7, p->n_bytes);
    assert_int_equal(eve_style_to_bytes(p->style, p->bytes, p->n_bytes - 1), p->n_bytes);
    for (size_t i = 0; i < p->n_bytes; i++)
        assert_int_equal(p->bytes[i], 7);
}

static void
the_checksum_is_adler_32(void **state)
{
    (void)state;
    static unsigned char full[100000];
    memset(full, 0xFF, sizeof full);
    /* From zlib. */
    assert_int_equal(eve_packed_checksum((const unsigned char *)"eve", 3), 0x02830141);
    assert_int_equal(eve_packed_checksum(full, sizeof full), 0x149A302C);
}

static void
any_cut_or_changed_byte_is_refused(void **state)
{
    packed *p = *state;
    for (size_t i = 0; i < p->n_bytes; i++) {
        assert_int_equal(unpack(p->bytes, i, false, NULL), EVE_ERR_FORMAT);
        assert_int_not_equal(unpack(p->bytes, i, true, NULL), EVE_OK);
        p->bytes[i] ^= 0x10;
        bool in_version = i >= 8 && i < 12;
        assert_int_equal(unpack(p->bytes, p->n_bytes, false, NULL),
                         in_version ? EVE_ERR_UNSUPPORTED : EVE_ERR_FORMAT);
        p->bytes[i] ^= 0x10;
    }
}

static void
assert_refused(packed *p, const char *words)
{
    eve_error error;
    pack(p);
    assert_int_equal(unpack(p->bytes, p->n_bytes, false, &error), EVE_ERR_FORMAT);
    if (!strstr(error.message, words))
        fail_msg("\"%s\" lacks \"%s\"", error.message, words);
}

/* Each fault lies earlier in the bytes than the last. */
static void
a_right_checksum_does_not_excuse_wrong_values(void **state)
{
    packed *p = *state;
    eve_exemplar *first = p->style->exemplars[0];
    p->style->exemplars[2]->instrument.dynamics = 2;
    assert_refused(p, "bad dynamics");
    first->layers[0].harmonics[1].phase = NAN;
    assert_refused(p, "bad harmonics");
    first->layers[0].loop_end = first->layers[0].n_rows + 1;
    assert_refused(p, "bad loop points");
    first->info.rate_hz = 1;
    assert_refused(p, "bad rate_hz");
    assert_true(eve_description_add_setting(&p->style->description, "effort", 1));
    assert_refused(p, "bad setting");
    assert_true(eve_description_set_summary(&p->style->description, "\x1B[2J"));
    assert_refused(p, "bad summary");
}

static eve_status
unpack_job(void *context)
{
    const packed *p = context;
    eve_style *style;
    eve_status status = eve_style_from_bytes(p->bytes, p->n_bytes, &style, NULL);
    eve_style_free(style);
    return status;
}

static void
every_allocation_may_fail(void **state)
{
    assert_in_range(failing_alloc_sweep(unpack_job, *state, EVE_OK), 30, 50);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int
main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(everything_comes_back),
        TEST(a_style_of_notes_alone_is_an_instrument),
        TEST(nothing_is_written_unless_all_fits),
        TEST(the_checksum_is_adler_32),
        TEST(any_cut_or_changed_byte_is_refused),
        TEST(a_right_checksum_does_not_excuse_wrong_values),
        TEST(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
