#!/bin/bash
# A real singing synthesizer, piped through eve-morph.
. "$top_srcdir/tests/support/audio.sh"
needs text2wave
cat >song.xml <<'END'
<?xml version="1.0"?>
<!DOCTYPE SINGING PUBLIC "-//SINGING//DTD SINGING mark up//EN" "Singing.v0_1.dtd" []>
<SINGING BPM="50">
<PITCH NOTE="G3"><DURATION BEATS="1">law</DURATION></PITCH>
<PITCH NOTE="C4"><DURATION BEATS="1">law</DURATION></PITCH>
</SINGING>
END
text2wave -mode singing song.xml -o clean.wav && [ -s clean.wav ] || skip "Festival has no voice"

text2wave -mode singing song.xml | eve-morph - - 2>said | cat >out.wav
equal "$(cat said)" "" "the messages"
eve-morph clean.wav wanted.wav
same wanted.wav out.wav
equal "$(sox out.wav -t raw - | wc -c)" "$(sox clean.wav -t raw - | wc -c)" "the length"
over_clean() { awk -v a="$1" -v b="$(level_db clean.wav)" 'BEGIN { print a - b }'; }
within "$(over_clean "$(change_db clean.wav out.wav)")" -15 3 "the change"
within "$(over_clean "$(level_db out.wav)")" -1 1 "the gain"
