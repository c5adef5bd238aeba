#!/bin/bash
# On a terminal: no file is replaced unasked, and no text from a file gives it orders.
. "$top_srcdir/tests/support/audio.sh"
tone a.wav 0.5
tone b.wav 0.5 330

# ESC, BEL, DEL, CSI as UTF-8 and as a bare byte.
nasty=$'x\e[2J\a\x7f\xc2\x9b\x9by'
# tame STATUS COMMAND...
tame() {
    refuses "$1" '[2J' "${@:2}"
    ! LC_ALL=C grep -q $'[\x01-\x09\x0b-\x1f\x7f\x9b]' .stdout .stderr || fail "$*: $(cat -v .stderr)"
}
printf '0.1\t0.4\tx\e[2J\a\xc2\x9by\n' >labels.txt
tame 0 eve-morph --curve labels.txt a.wav out.wav
tame 1 eve-morph "$nasty"$'\r.wav' out.wav
tame 1 eve-morph --style "$nasty" a.wav out.wav
tame 2 eve-morph --model "$nasty" a.wav out.wav
tame 1 eve-analyze "$nasty"
tame 1 eve-db-add --db own.db "$nasty"
refuses 1 '歌.wav' eve-morph 歌.wav out.wav

script -qec true /dev/null </dev/null >/dev/null 2>&1 || skip "script cannot make a terminal"
# typing ANSWER COMMAND
typing() { script -qec "$2" /dev/null <<<"$1" >screen; }
cp b.wav kept.wav
quietly eve-morph a.wav wanted.wav
for answer in n ''; do
    ! typing "$answer" 'eve-morph [ab].wav' || fail "'$answer' was taken for yes"
    grep -qF 'b.wav exists; replace it?' screen || fail "no question in: $(cat screen)"
    cmp kept.wav b.wav
done
for command in 'eve-morph --force a.wav b.wav' 'eve-morph a.wav b.wav </dev/null' 'eve-morph a.wav - >b.wav'; do
    typing n "$command"
    cmp wanted.wav b.wav
    cp kept.wav b.wav
done
typing y 'eve-morph a.wav b.wav'
cmp wanted.wav b.wav
typing n 'eve-morph --out-dir made a.wav b.wav'
! typing n 'eve-morph --out-dir made a.wav b.wav' || fail "a batch replaced files unasked"
grep -qF 'made/a.wav and 1 more exist' screen || fail "no question in: $(cat screen)"
