# shellcheck shell=bash
# Sourced by the tests of commands that write audio: cli.sh, the built styles, a voice, and meters
# that use sox alone.
. "$top_srcdir/tests/support/cli.sh"
needs sox
export EVE_DB=$top_builddir/samples/exemplars.db SOX_OPTS='-V1 -R -D'
unset EVE_RESAMPLER

# tone FILE SECONDS [HZ]: a steady voiced sound, 16-bit mono at 44.1 kHz, peaking near -10 dB.
tone() { sox -n -r 44100 -b 16 "$1" synth "$2" sawtooth "${3:-220}" gain -12 lowpass 3000; }

measure() { sox "$@" stats 2>&1 | awk '/^RMS lev/ { print $4 == "-inf" ? -999 : $4 }'; }

# level_db FILE [EFFECT...]: the RMS level; -999 for digital silence.
level_db() { measure "$1" -n "${@:2}"; }

# change_db A B [EFFECT...]: the level of A - B.
change_db() { measure -m -v 1 "$1" -v -1 "$2" -n "${@:3}"; }

# same A B [EFFECT...] and growled A B [EFFECT...], where A is as loud as a tone.
same() { within "$(change_db "$@")" -999 -999 "the change from $*"; }
growled() { within "$(change_db "$@")" -38 -10 "the change from $*"; }

# shape FILE: its frames, rate, channels, bits and encoding.
shape() { sox --i -V1 "$1" | grep -E '^(Channels|Sample|Duration)'; }

# equal GOT WANTED WHAT
equal() { [ "$1" = "$2" ] || fail "$3: got '$1', not '$2'"; }

# quietly COMMAND...: it succeeds and prints nothing.
quietly() {
    "$@" >"$scratch/.said" 2>&1 || fail "$* failed: $(cat "$scratch/.said")"
    [ ! -s "$scratch/.said" ] || fail "$* said: $(cat "$scratch/.said")"
}

# warns TEXT COMMAND...
warns() { refuses 0 "$@"; }

no_drafts() { equal "$(find "$scratch" -name '.eve-*')" "" "temporary files"; }

# await COMMAND...: wait until it succeeds.
await() {
    local tries
    for ((tries = 0; tries < 1200; tries++)); do
        "$@" >/dev/null && return
        sleep 0.05
    done
    fail "waited a minute for: $*"
}

# patch FILE OFFSET BYTES, with escapes as in printf.
patch() { printf '%b' "$3" | dd of="$1" bs=1 seek="$2" conv=notrunc status=none; }
