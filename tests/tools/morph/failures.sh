#!/bin/bash
# Whatever stops eve-morph, it says why, leaves no partial file and harms no existing one.
. "$top_srcdir/tests/support/audio.sh"
tone in.wav 1
cp in.wav original.wav
quietly eve-morph in.wav wanted.wav

refuses 2 "give an input and an output" eve-morph in.wav
refuses 2 "--out-dir" eve-morph in.wav a.wav b.wav
refuses 2 "--loud" eve-morph --loud in.wav out.wav
refuses 2 "from 0 to 1" eve-morph --amount 80 in.wav out.wav
refuses 2 "the models are: morph" eve-morph --model nothing in.wav out.wav
refuses 2 "no parameter 'nothing'" eve-morph --set nothing=1 in.wav out.wav
refuses 1 "growl" eve-morph --style nothing in.wav out.wav
refuses 1 "missing.wav: cannot read" eve-morph missing.wav out.wav
: >empty.wav
refuses 1 "is empty" eve-morph empty.wav out.wav
refuses 1 "make its folder" eve-morph in.wav missing/out.wav
[ ! -e out.wav ] || fail "a failure left an output"

# OUT is IN, also through a link. The mode stays.
cp in.wav own.wav
chmod 640 own.wav
quietly eve-morph own.wav own.wav
cmp wanted.wav own.wav
equal "$(stat -c %a own.wav)" 640 "the mode"
cp in.wav own.wav
ln -s own.wav link.wav
quietly eve-morph own.wav link.wav
[ -L link.wav ] || fail "the link was replaced"
cmp wanted.wav own.wav
head -c 50000 in.wav | tee cut.wav >damaged.wav
refuses 1 "not replaced" eve-morph damaged.wav ./damaged.wav
cmp cut.wav damaged.wav

# A disk that fills up.
limited() { (ulimit -f 4 && exec "$@"); }
for name in in.wav new.wav new.flac new.ogg new.aiff; do
    refuses 1 "$name: cannot write" limited eve-morph in.wav $name
done
cmp original.wav in.wav
equal "$(compgen -G 'new.*' || true)" "" "partial files"
if [ -w /dev/full ]; then
    refuses 1 "free some space" sh -c 'eve-morph in.wav - >/dev/full'
fi
no_drafts

# Ctrl-C and its kin, while the input is half read. A script's background jobs ignore Ctrl-C.
env --default-signal true 2>/dev/null || skip "env cannot reset signals"
mkfifo slow.wav
for signal in INT TERM HUP; do
    env --default-signal eve-morph slow.wav in.wav &
    exec 3>slow.wav
    head -c 60000 original.wav >&3
    await compgen -G '.eve-*'
    kill -s $signal $!
    status=0
    wait $! 2>/dev/null || status=$?
    exec 3>&-
    equal $status $((128 + $(kill -l $signal))) "the status after $signal"
    cmp original.wav in.wav
    no_drafts
done
