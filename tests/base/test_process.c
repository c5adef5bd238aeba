/* What process.h promises. The children are this program, with a role as its first argument. */
#include "support/check.h"

#include <errno.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "base/process.h"
#include "base/system.h"

#define LINGER_S 20 /* far longer than a test waits, yet nothing is left for ever */

static char *self;

static size_t
read_all(int fd, char *bytes, size_t room)
{
    size_t length = 0;
    for (ptrdiff_t n; (n = read(fd, bytes + length, room - length)) > 0;)
        length += (size_t)n;
    close(fd);
    return length;
}

static int
play(char **words)
{
    if (strcmp(words[0], "echo") == 0) {
        while (*++words)
            printf("[%s]", *words);
        char *value = eve_variable("EVE_TEST");
        fputs(value ? value : "", stdout);
        free(value);
        return 7;
    }
    if (strcmp(words[0], "copy") == 0) {
        for (int c; (c = getchar()) != EOF;)
            putchar(c);
        return 0;
    }
    if (strcmp(words[0], "linger") == 0) {
        putchar('!');
        fflush(stdout);
        nanosleep(&(struct timespec){.tv_sec = LINGER_S}, NULL);
        return puts("survived");
    }
    eve_child *child = eve_child_start((char *[]){self, "linger", NULL}, -1, NULL, 0);
    if (strcmp(words[0], "abandon") == 0)
        _exit(child ? 0 : 1);
    return eve_child_wait(child);
}

static void
words_and_variables_arrive_unchanged(void **state)
{
    (void)state;
    char *words[] = {self,   "echo",  "",  "a b",    "歌 голос", "\"",     "a\\", "a b\\",
                     "\\\"", "\\\\a", "*", "%PATH%", "$x;&|",    "a\tb\n", NULL};
    char text[256] = "";
    int output;
    assert_true(eve_set_variable("EVE_TEST", "歌"));
    eve_child *child = eve_child_start(words, -1, &output, 0);
    assert_non_null(child);
    read_all(output, text, sizeof text - 1);
    assert_int_equal(eve_child_wait(child), 7);
    assert_string_equal(
        text, "[][a b][歌 голос][\"][a\\][a b\\][\\\"][\\\\a][*][%PATH%][$x;&|][a\tb\n]歌");
}

static void
pipes_carry_every_byte(void **state)
{
    (void)state;
    static char sent[200000], received[sizeof sent + 1];
    for (size_t i = 0; i < sizeof sent; i++)
        sent[i] = (char)(i * i / 7);
    int input = eve_open_scratch(), output;
    assert_int_equal(write(input, sent, sizeof sent), sizeof sent);
    lseek(input, 0, SEEK_SET);
    eve_child *child = eve_child_start((char *[]){self, "copy", NULL}, input, &output, 0);
    eve_facts facts;
    assert_true(child && eve_fd_facts(output, &facts) && facts.kind == EVE_KIND_PIPE);
    assert_int_equal(read_all(output, received, sizeof received), sizeof sent);
    assert_int_equal(eve_child_wait(child), 0);
    assert_memory_equal(received, sent, sizeof sent);
    close(input);
}

static void
a_missing_program_is_reported(void **state)
{
    (void)state;
    int output;
    assert_null(eve_child_start((char *[]){"eve-no-such-program", NULL}, -1, &output, 0));
    assert_int_equal(errno, ENOENT);
}

/* The pipe ends only when the grandchild does. */
static void
a_kill_reaches_the_grandchild(void **state)
{
    (void)state;
    char text[16];
    int output;
    eve_child *child = eve_child_start((char *[]){self, "wait", NULL}, -1, &output, 0);
    assert_int_equal(read(output, text, 1), 1);
    eve_child_kill(child);
    int status = eve_child_wait(child);
    assert_true(status < 0);
    assert_non_null(strstr(eve_child_death(status), "Killed"));
    assert_int_equal(read_all(output, text, sizeof text), 0);
}

static void
a_child_dies_with_its_parent(void **state)
{
    (void)state;
    char text[16];
    int output;
    eve_child *child = eve_child_start((char *[]){self, "abandon", NULL}, -1, &output, 0);
    assert_int_equal(eve_child_wait(child), 0);
    assert_true(read_all(output, text, sizeof text) <= 1);
}

int
main(int argc, char **argv)
{
    eve_process_start(&argc, &argv, false);
    self = eve_program_path();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_and_variables_arrive_unchanged),
        cmocka_unit_test(pipes_carry_every_byte),
        cmocka_unit_test(a_missing_program_is_reported),
        cmocka_unit_test(a_kill_reaches_the_grandchild),
        cmocka_unit_test(a_child_dies_with_its_parent),
    };
    return argc > 1 ? play(argv + 1) : cmocka_run_group_tests(tests, NULL, NULL);
}
