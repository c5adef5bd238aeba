#!/bin/bash
# windows.sh FOLDER: the OpenUtau folder of the Windows zip, under Wine, around a Windows stand-in.
# This is for the Windows step of CI, and no part of make check.
dropped=$(cd "${1:?name the OpenUtau folder}" && pwd)
export WINEPREFIX=${WINEPREFIX:-$HOME/.wine} WINEDEBUG=-all LC_ALL=C.UTF-8
. "$top_srcdir/tests/support/audio.sh"
needs wine x86_64-w64-mingw32-gcc ps
unset EVE_DB
folder="Open Utau/リサンプラー"
mkdir -p "$folder" кэш
cp "$dropped"/* "$folder"
x86_64-w64-mingw32-gcc -municode -x c - -o "$folder/stand-in-$$.exe" <<'END'
#include <stdio.h>
#include <windows.h>

int
wmain(int argc, wchar_t **argv)
{
    wchar_t side[MAX_PATH];
    _snwprintf(side, MAX_PATH, L"%ls.llsm", argv[2]);
    FILE *file = _wfopen(side, L"wb");
    fprintf(file, "%d [%ls] %ls", argc, argv[5], argv[argc - 1]);
    fclose(file);
    if (wcscmp(argv[5], L"hang") == 0)
        Sleep(100000);
    return !CopyFileW(argv[1], argv[2], FALSE);
}
END
tone あ.wav 0.5
resampler=(wine "$folder/eve-resampler.exe" あ.wav 'кэш\歌 1.wav' A3 100)
sing() { "${resampler[@]}" "$1" 0 500 50 -300 100 0 '!120' 'AA#95#'; }
note='кэш/歌 1.wav'

refuses 1 eve-resampler.conf sing Eg80
printf 'resampler = stand-in-%s.exe\r\n' $$ >>"$folder/eve-resampler.conf"
quietly sing ''
cmp あ.wav "$note"
equal "$(cat "$note.llsm")" '14 [] AA#95#' "the arguments"
quietly sing 'g-5Eg100Es[scream]B50'
equal "$(cat "$note.llsm")" '14 [g-5B50] AA#95#' "the arguments"
equal "$(shape "$note")" "$(shape あ.wav)" "the note"
growled あ.wav "$note"
warns default sing Eg100Es12
growled あ.wav "$note"
no_drafts

runs() { ps -eo args | grep "[s]tand-in-$$"; }
has_ended() { ! runs; }
rm "$note"
"${resampler[@]}" hang &
await runs
kill -KILL $!
wait $! 2>/dev/null || true
await has_ended
[ ! -e "$note" ] || fail "a killed wrapper left a note"
