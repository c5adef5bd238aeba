# shellcheck shell=bash
# The unpacked zip, in $EVE_ZIP: it is whole, needs only Windows, and runs the README's examples.
# shellcheck source=tests/support/audio.sh
. "$top_srcdir/tests/support/audio.sh"
unset EVE_DB
host=x86_64-w64-mingw32

for file in README.txt licences/{eve,fftw3,libsndfile}.txt manuals/{README,eve,eve-morph}.html \
    manuals/docs/guides/install.html plug-ins/eve.{clap,vst3/Contents/x86_64-win/eve.vst3}; do
    [ -s "${EVE_ZIP:?}/$file" ] || fail "the zip lacks $file"
done
find "$EVE_ZIP" -type f \( -name '*.exe' -o -name '*.dll' -o -name '*.clap' -o -name '*.vst3' \) \
    -exec $host-objdump -p {} + | awk '/DLL Name:/ { print tolower($3) }' | sort -u >needed
! grep -vE '^(libeve-0|msvcrt|(kernel|user|gdi|advapi|shell|comdlg|opengl)32|shlwapi)\.dll$' needed ||
    fail "Windows does not have those"

find "$EVE_ZIP/manuals" -name '*.html' | while read -r page; do
    { grep -oE '(href|src)="[^"#:]+["#]' "$page" || true; } | sed 's/.*="//; s/.$//' | while read -r link; do
        [ -e "$(dirname "$page")/$link" ] || fail "$page links to $link, which is not there"
    done
done

users_folder=$(winepath -u "$(wine cmd /c 'echo %APPDATA%' | tr -d '\r')")/eve
[[ $users_folder == "${WINEPREFIX:?}"/* ]] || fail "%APPDATA% is outside the Wine prefix"
rm -rf "$users_folder"
tone vocal.wav 72
eve-morph "$top_builddir/samples/phrase.wav" growl.wav
sox growl.wav my-growl.wav trim 0.3 1
sed -n 's/^    \(eve-[^#]*\).*/\1/p' "$top_srcdir/README.md" >examples
grep -q eve-db-add examples || fail "the README's examples were not found"
while read -r example; do
    rm -f out.wav
    eval "$example" </dev/null || fail "$example"
    [ ! -f out.wav ] || growled vocal.wav out.wav trim 63 5
done <examples
[ -s "$users_folder/exemplars.db" ] || fail "the user's database is not under %APPDATA%"
rm -r "$users_folder"

# The README's program, against the zip's header and DLL. Raw floats need binary streams.
awk '/^```c$/ { on = 1; next } /^```/ { on = 0 } on' "$top_srcdir/README.md" >example.c
echo '#include <fcntl.h>
__attribute__((constructor)) static void binary(void) { _setmode(0, _O_BINARY), _setmode(1, _O_BINARY); }' >binary.c
$host-gcc-posix -Wall -Werror example.c binary.c -I"$EVE_ZIP/develop" -L"$EVE_ZIP/develop" -leve -o example.exe
sox vocal.wav short.wav trim 0 2
sox short.wav -t f32 - | WINEPATH=$EVE_ZIP wine example.exe | sox -t f32 -r 44100 -c 1 - out.wav
growled short.wav out.wav
