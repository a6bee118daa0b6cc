// Each script hands the line so far to `statbook completion --line`, and falls back on file names.

const bash = `_statbook() {
  local line=\${COMP_LINE:0:COMP_POINT} word kept=
  local typed=\${line##*[[:space:]]}
  # Bash replaces only the end of a word that holds =, : or @.
  [[ $typed == *[=:@]* && $typed != [\\'\\"]* ]] && kept=\${typed%"$2"}
  COMPREPLY=()
  while IFS= read -r word; do
    [[ $word == *[.=] ]] && compopt -o nospace 2>/dev/null
    word=\${word#"\${kept//\\\\/}"}
    [[ $typed == [\\'\\"]* ]] || printf -v word %q "$word"
    COMPREPLY+=("$word")
  done < <(statbook completion bash --line "$line" 2>/dev/null)
}
complete -o default -F _statbook statbook`;

const zsh = `#compdef statbook
_statbook() {
  local -a found
  found=(\${(f)"$(statbook completion zsh --line "\${(j: :)words[1,CURRENT]}" 2>/dev/null)"})
  (( $#found )) || { _files; return }
  compadd -S '' -- \${(M)found:#*[.=]}
  compadd -- \${found:#*[.=]}
  return 0
}
if [[ $funcstack[1] == _statbook ]]; then _statbook "$@"; else compdef _statbook statbook; fi`;

const fish = `function __statbook_complete
    statbook completion fish --line (commandline --current-process --cut-at-cursor | string collect) 2>/dev/null | string match --regex '.+'
    or __fish_complete_path (commandline --current-token --cut-at-cursor)
end
complete --command statbook --no-files --arguments '(__statbook_complete)'`;

export const SCRIPTS: ReadonlyMap<string, string> = new Map(Object.entries({ bash, zsh, fish }));
