namespace Pawl.Cli.Installing;

/// <summary>Scripts that hold the whole tree of commands, so that a Tab starts no process.</summary>
internal static class CompletionScripts
{
    public static string Bash(List<CompletionPlace> places) => $$"""
        _pawl() {
          local word=${COMP_WORDS[COMP_CWORD]} last=${COMP_WORDS[COMP_CWORD-1]} at=pawl typed offer paths flags found
          # bash makes three words of --option=value.
          if [[ $word == = ]]; then word=; elif [[ $last == = ]]; then last=${COMP_WORDS[COMP_CWORD-2]}; fi
          for typed in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        {{Lookup(places)}}
          COMPREPLY=()
          [[ $paths == None ]] || compopt -o filenames 2>/dev/null
          while IFS= read -r found; do COMPREPLY+=("$found"); done < <(
            compgen -W "$offer" -- "$word"
            case $paths in Files) compgen -f -- "$word" ;; Folders) compgen -d -- "$word" ;; esac)
        }
        complete -F _pawl pawl
        """;

    public static string Zsh(List<CompletionPlace> places) => $$"""
        #compdef pawl
        _pawl() {
          local word=$PREFIX last=${words[CURRENT-1]} at=pawl typed offer paths flags
          if [[ $word == --*=* ]]; then last=${word%%=*}; compset -P 1 '*='; fi
          for typed in "${(@)words[2,CURRENT-1]}"; do
        {{Lookup(places)}}
          compadd -- ${=offer}
          case $paths in Files) _files ;; Folders) _files -/ ;; esac
        }
        if [[ ${funcstack[1]} == _pawl ]]; then _pawl "$@"; else compdef _pawl pawl; fi
        """;

    public static string Fish(List<CompletionPlace> places) => $$"""
        function __pawl_at
          set -l at pawl
          for typed in (commandline -opc)[2..-1]
            contains -- "$at $typed" {{string.Join(' ', places.Skip(1).Select(place => $"'{place.Path}'"))}}; and set at "$at $typed"
          end
          test "$at" = "$argv[1]"
        end
        complete -c pawl -f
        {{string.Join('\n', places.SelectMany(FishRules))}}
        """;

    /// <summary>
    /// Shared by bash and zsh. It ends their loop over the words typed. It sets <c>offer</c> to the words that may come next, and
    /// <c>paths</c> to whether files or folders may.
    /// </summary>
    private static string Lookup(List<CompletionPlace> places)
    {
        var operands = places.Select(place =>
            $"    '{place.Path}') {Assign(place.Operand)} flags='{string.Join(' ', place.Options.Select(option => option.Name))}' ;;");
        var values = places
            .SelectMany(place => place.Options.Where(option => option.Value is not null), (place, option) => (place.Path, Option: option))
            .GroupBy(use => Assign(use.Option.Value!), use => $"'{use.Path} {use.Option.Name}'")
            .Select(alike => $"    {string.Join(" | ", alike)}) {alike.Key} ;;");
        return $"""
                case "$at $typed" in {string.Join(" | ", places.Skip(1).Select(place => $"'{place.Path}'"))}) at="$at $typed" ;; esac
              done
              case $at in
            {string.Join('\n', operands)}
              esac
              if [[ $word == -* || $offer$paths == None ]]; then offer=$flags paths=None; fi
              case "$at $last" in
            {string.Join('\n', values)}
              esac
            """;

        static string Assign(CompletionValues offer) => $"offer='{string.Join(' ', offer.Words)}' paths={offer.Paths}";
    }

    private static IEnumerable<string> FishRules(CompletionPlace place)
    {
        var start = $"complete -c pawl -n '__pawl_at \"{place.Path}\"'";
        return place.Options
            .Select(option => $"{start} -l {option.Name[2..]} -d '{option.Description.Replace("\\", @"\\").Replace("'", @"\'")}'"
                + (option.Value is { } value ? $" -r {Offered(value)}" : ""))
            .Prepend($"{start} {Offered(place.Operand)}");

        static string Offered(CompletionValues offer) => offer.Paths switch
        {
            PathKind.Files => "-F",
            PathKind.Folders => "-f -a '(__fish_complete_directories)'",
            _ => $"-f -a '{string.Join(' ', offer.Words)}'",
        };
    }
}
