package org.dynglg.cli.option;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives back the words of a command line, for a command that repeats it. */
public final class Arguments {
  private Arguments() {}

  /** The data files, then the options that were given from some of the command's mixins. */
  public static List<String> given(CommandSpec command, List<Path> files, Object... mixins) {
    List<OptionSpec> wanted =
        command.mixins().values().stream()
            .filter(mixin -> Arrays.asList(mixins).contains(mixin.userObject()))
            .flatMap(mixin -> mixin.options().stream())
            .toList();
    List<String> words = new ArrayList<>();
    files.stream().map(Path::toString).forEach(f -> words.add(f.startsWith("-") ? "./" + f : f));
    for (OptionSpec option : command.commandLine().getParseResult().matchedOptionsSet()) {
      if (wanted.stream().noneMatch(other -> other.longestName().equals(option.longestName()))) {
        continue;
      }
      if (option.arity().max() == 0) {
        if (Boolean.TRUE.equals(option.getValue())) {
          words.add(option.longestName());
        }
        continue;
      }
      for (String value : option.originalStringValues()) {
        words.addAll(
            value.startsWith("-")
                ? List.of(option.longestName() + "=" + value)
                : List.of(option.longestName(), value));
      }
    }
    return words;
  }
}
