#!/bin/bash
# Every command has a man page that lists the options of its --help, and no others.
. "$top_srcdir/tests/support/cli.sh"

# Each of these prints a line for each option, such as "-j --jobs VALUE".
in_help() {
    sed -En 's/^ +((-.), )?(--[a-z0-9-]+)( [^ ])?.*/\2 \3\4/p' | sed -E 's/^ //; s/ .$/ VALUE/' | sort
}
in_page() {
    sed -n 's/\\-/-/g; s/^\.It Fl /-/p' | sed -E 's/ , Fl / -/; s/ [A-Z].*/ VALUE/' | sort
}

n_commands=0
for program in "$top_builddir"/tools/eve-*; do
    [[ -f $program && -x $program ]] || continue
    command=${program##*/}
    page=$top_srcdir/man/$command.1
    [ -f "$page" ] || fail "$command has no man page"
    "$program" --help >help
    grep -q '^Example' help || fail "$command --help has no example"
    grep -qx -- '-h --help' <(in_help <help) || fail "cannot read $command --help"
    diff <(in_help <help) <(in_page <"$page") || fail "$command: --help (<) and its page (>) differ"
    "$program" --version >version
    grep -qx "$command [0-9.]*" version || fail "$command --version"
    n_commands=$((n_commands + 1))
done
pages=("$top_srcdir"/man/*.1)
[ $n_commands = ${#pages[@]} ] || fail "${#pages[@]} pages describe $n_commands commands"

needs mandoc
cd "$top_srcdir/man" || exit # where mandoc finds the pages that these refer to
mandoc -T lint ./*.[13]
