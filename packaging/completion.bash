# shellcheck shell=bash
# Bash completion for tgbench and the tg-* programs. It reads their --help, so it cannot go stale.

# Prints what may follow the given words among tgbench's commands.
_tgbench_next_words() {
    local program=$1
    shift
    "$program" --help | sed -n 's/^  \([a-z]\+\( [a-z]\+\)\?\)  .*/\1/p' |
        sed -n "s/^${*:+$* }\([a-z]\+\).*/\1/p" | sort -u
}

_tgbench_candidates() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local program=${COMP_WORDS[0]/#\~/$HOME} command=() next word
    if [[ $program == *tgbench ]]; then
        for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
            next=$(_tgbench_next_words "$program" "${command[@]}")
            grep -qxF -- "$word" <<<"$next" || break
            command+=("$word")
        done
        next=$(_tgbench_next_words "$program" "${command[@]}")
        [ -z "$next" ] || { echo "$next" && return; }
    fi
    if [[ $current == -* ]]; then
        "$program" "${command[@]}" --help | grep -o '^  --[a-z0-9-]*'
    elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
        "$program" "${command[@]}" --help |
            sed -n "s/^  $previous \([a-z0-9-]*|[a-z0-9|-]*\).*/\1/p" | tr '|' ' '
    elif [[ ${command[*]} == "datasets fetch" ]]; then
        "$program" datasets list | sed -e 1d -e 's/ .*//'
    fi
}

_tgbench() {
    mapfile -t COMPREPLY < <(compgen -W "$(_tgbench_candidates 2>/dev/null)" -- "${COMP_WORDS[COMP_CWORD]}")
}

# Installed under each program's name, which bash-completion loads it by.
complete -o default -F _tgbench tgbench "$(basename "${BASH_SOURCE[0]}")"
