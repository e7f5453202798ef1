package org.dynglg.cli.option;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.dynglg.data.InputException;
import org.dynglg.model.Model;
import org.dynglg.model.Variant;

/** A model as {@code --models} names it: a variant and its additions, as in G+levels+memory. */
public record ModelName(Variant variant, boolean levels, boolean memory, boolean season) {
  private static final List<String> ADDITIONS = List.of("levels", "memory", "season");

  /** Reads a name, in any letter case and with its additions in any order. */
  public static ModelName parse(String text) {
    String[] parts = text.split("\\+", -1);
    List<String> additions =
        Arrays.stream(parts).skip(1).map(part -> part.strip().toLowerCase(Locale.ROOT)).toList();
    for (String addition : additions) {
      if (!ADDITIONS.contains(addition)) {
        throw new InputException(
            "In model '%s', there is no addition '%s'. Use +levels, +memory or +season."
                .formatted(text, addition));
      }
    }
    return new ModelName(
        Variant.parse(parts[0]),
        additions.contains("levels"),
        additions.contains("memory"),
        additions.contains("season"));
  }

  /** A model with this name's variant, site levels and memory. Its seasons are left as they are. */
  public Model apply(Model base) {
    return base.withSiteLevels(levels).withMemory(memory).withVariant(variant);
  }
}
