# shellcheck shell=bash
# Completion for eve's commands. Options, models, parameters and styles are asked of the commands
# themselves. A database may come from anyone, so its names are never given to compgen or eval.

# Sets words to the line up to the cursor, joining what bash has split at = and :.
_eve_words() {
    local rest=${COMP_LINE:0:COMP_POINT} i word
    for ((i = 0; i <= COMP_CWORD; i++)); do
        [[ $i -gt 0 && $rest != [[:space:]]* ]] || words+=("")
        rest=${rest#"${rest%%[![:space:]]*}"}
        word=${COMP_WORDS[i]}
        ((i < COMP_CWORD)) || word=$rest
        words[${#words[@]} - 1]+=$word
        rest=${rest#"$word"}
    done
}

# Without the quotes, backslashes and tilde that the shell would take away.
_eve_plain() {
    local word=${1/#\~\//$HOME/}
    word=${word#[\"\']}
    word=${word%[\"\']}
    printf '%s' "${word//\\/}"
}

# The last value given to this option.
_eve_value() {
    local i value=
    for ((i = 1; i < ${#words[@]}; i++)); do
        [[ ${words[i - 1]} != "$1" ]] || value=${words[i]}
        [[ ${words[i]} != "$1"=* ]] || value=${words[i]#*=}
    done
    _eve_plain "$value"
}

# Every exemplar's name or style.
_eve_stored() {
    local db
    db=$(_eve_value --db)
    "${program%eve-*}eve-db" list --json ${db:+--db "$db"} 2>/dev/null |
        sed -n "s/^ *\"$1\": \"\\([^\\\\]*\\)\",\$/\\1/p" | uniq
}

# Each parameter as KEY=, or once the key is typed, each of its choices as KEY=CHOICE.
_eve_settings() {
    local model
    model=$(_eve_value --model)
    "${program%eve-*}eve-morph" --list-models --model "${model:-morph}" 2>/dev/null |
        awk -F= -v key="${current%%=*}" '/^  [a-z]/ {
            sub(/^ */, "", $1)
            if ($1 != key || $2 !~ /\|/) { print $1 "="; next }
            sub(/ \(default.*/, "", $2)
            n = split($2, choices, "|")
            for (i = 1; i <= n; i++) print $1 "=" choices[i]
        }'
}

# Offer each line of the input that carries on from $current. Only its tail gets replaced.
_eve_offer() {
    local line typed before=${current%"$tail"}
    typed=$(_eve_plain "$current")
    while IFS= read -r line; do
        [[ $line == "$typed"* ]] || continue
        if [[ $current == [\"\']* ]]; then
            [[ $line == *[\'\"\$\`\!]* ]] || COMPREPLY+=("$line")
        else
            printf -v line %q "$line"
            COMPREPLY+=("${line#"$before"}")
        fi
    done
    [[ ${#COMPREPLY[@]} != 1 || ${COMPREPLY[0]} != *= ]] || _eve_ask -o nospace
}

# Complete the value of an option, given what --help calls that value.
_eve_offer_value() {
    case $1:$2 in
    --style:*) _eve_offer < <(_eve_stored style) ;;
    --model:*) _eve_offer < <("$program" --list-models | grep -o '^[a-z][^ ]*') ;;
    --set:*) _eve_offer < <(_eve_settings) ;;
    --follow:*) _eve_offer < <(printf '%s\n' level pitch) ;;
    --at:*)
        [[ $current == *=* ]] || return 0
        current=${current#*=}
        _eve_offer < <(_eve_stored style)
        ;;
    *:DIR) _eve_ask -o dirnames ;;
    *:*FILE* | *:OUT*) _eve_ask -o default ;;
    esac
}

# Complete a word of eve-db that is no option, given its commands.
_eve_offer_operand() {
    case $(printf '%s\n' "${words[@]:1:${#words[@]}-2}" | grep -m1 -xF "$1"):$(_eve_value --style) in
    :*) _eve_offer <<<"$1" ;;
    set:*) _eve_offer < <(_eve_settings && echo summary=) ;;
    export:?*) _eve_ask -o default ;;
    rename:?*) ;;
    *) _eve_offer < <(_eve_stored name) ;;
    esac
}

_eve() {
    local program=${1/#\~\//$HOME/} tail=$2 words=() help current option value
    COMPREPLY=()
    _eve_words
    help=$("$program" --help 2>/dev/null) || return 0
    current=${words[${#words[@]} - 1]}
    option=${words[${#words[@]} - 2]}
    if [[ $current == --*=* ]]; then
        option=${current%%=*}
        current=${current#*=}
    fi
    if [[ $option == -* && $help =~ \ \ (-.,\ )?"$option"(,\ --[a-z]+)?\ ([^ ]+) ]]; then
        value=${BASH_REMATCH[3]}
        _eve_offer_value "$option" "$value"
    elif [[ $current == -* ]]; then
        _eve_offer < <(sed -En 's/^ +(-., )?(--[a-z0-9-]+).*/\2/p' <<<"$help")
    elif [[ $program != *eve-db ]]; then
        _eve_ask -o default
    else
        value=$(sed -En '/^Commands:/,/^$/s/^  ([a-z]+) .*/\1/p' <<<"$help")
        _eve_offer_operand "$value"
    fi
}

# The bash of macOS has no compopt, so there file names are offered wherever nothing else is.
_eve_ask() { ((BASH_VERSINFO[0] < 4)) || compopt "$@"; }
# shellcheck disable=SC2046 # no word, or two
complete $( ((BASH_VERSINFO[0] >= 4)) || echo -o default) -F _eve \
    eve-analyze eve-db eve-db-add eve-morph eve-resampler
