#!/bin/bash
# The installed bash completion, called as bash calls it.
. "$top_srcdir/tests/support/audio.sh"
env -u MAKEFLAGS "$MAKE" -s -C "$top_builddir" install-completion DESTDIR="$scratch/root" >/dev/null
folder=$(find root -path '*/bash-completion/completions')
for page in "$top_srcdir"/man/*.1; do
    command=$(basename "$page" .1)
    # shellcheck disable=SC1090
    (. "$folder/$command" && complete -p "$command" >/dev/null) || fail "no completion for $command"
done
. "$folder/eve-morph"
compopt() { COMPREPLY+=("<$2>"); }

# offers LINE WANTED: bash splits the line at blanks, = and :.
offers() {
    local tail=${1##*[ =:]}
    COMP_LINE=$1 COMP_POINT=${#1}
    read -ra COMP_WORDS <<<"$(sed 's/[=:]/ & /g' <<<"$1")"
    [[ $1 != *' ' ]] || COMP_WORDS+=("")
    COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
    _eve "${COMP_WORDS[0]}" "${tail#\"}" || true
    equal "${COMPREPLY[*]}" "$2" "the completion of '$1'"
}

offers 'eve-morph --f' '--follow --f0 --force'
offers 'eve-morph --jo' --jobs
offers 'eve-db-add --cr' --credit
offers 'eve-resampler --v' --version
offers 'eve-morph --style gro' growl
offers 'eve-morph --style=gro' growl
offers 'eve-morph --at 1:02-1:10=gro' growl
offers 'eve-morph --model mor' morph
offers 'eve-morph --follow ' 'level pitch'
offers 'eve-morph --amount ' ''
offers 'eve-morph -j ' ''
offers 'eve-morph --live ' '<default>'
offers 'eve-morph --curve=' '<default>'
offers 'eve-morph --out-dir ' '<dirnames>'
offers 'eve-morph --model=morph --set shim' 'shimmer= <nospace>'
offers 'eve-morph --model instrument --set key=F' 'F F#'
offers 'eve-morph --audition ' '<dirnames>'
offers 'eve-morph --sample ' '<default>'
offers 'eve-db ' 'list show set copy rename remove export check'
offers 'eve-db set --style growl eff' 'effort= <nospace>'
offers 'eve-db set --style growl su' 'summary= <nospace>'
offers 'eve-db rename --style gro' growl
offers 'eve-db export --style growl ' '<default>'
offers 'eve-db copy --to ' '<default>'

# Names from another database, which stay text.
tone 'a b.wav' 1
eve-db-add --db own.db --f0 220 --style '$(touch ran)' 'a b.wav' >/dev/null 2>&1
offers 'eve-morph --db own.db --style ' '\$\(touch\ ran\)'
offers 'eve-morph --db own.db --style "' ''
offers 'eve-db show --db=own.db a' 'a\ b'
offers 'eve-db show --db=own.db "a' 'a b'
[ ! -e ran ] || fail "a style's name was run"
