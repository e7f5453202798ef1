package org.dynglg.io.dataset;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.SectionReader.Part;
import org.dynglg.io.table.Cells;
import org.dynglg.io.table.Notes;
import org.dynglg.io.table.Numbers;
import org.dynglg.io.table.Rows;
import org.dynglg.io.table.Table;
import org.dynglg.io.table.TableFile;
import org.jspecify.annotations.Nullable;

/** Reads each section of each file on its own terms, and puts their readings into one table. */
final class DataFiles {
  /** What {@code --sheet} takes for all sheets. No sheet can have this name. */
  private static final String EVERY_SHEET = "*";

  private record Input(Path path, @Nullable String sheet, String stem) {}

  private final ReadOptions options;
  private final Numbers numbers;
  private final Census census;
  private final Slots slots;
  private final RowMarks marks;
  private final Notes notes;
  private final Predicate<String> expected;
  private final @Nullable SiteTable sites;
  private final List<Part> parts = new ArrayList<>();
  private final Repeats notices = new Repeats();
  private final Repeats warnings = new Repeats();
  private List<String> fileSites = List.of();
  private @Nullable SectionPlan first;

  DataFiles(
      ReadOptions options,
      Numbers numbers,
      Census census,
      Slots slots,
      RowMarks marks,
      Notes notes) {
    this.options = options;
    this.numbers = numbers;
    this.census = census;
    this.slots = slots;
    this.marks = marks;
    this.notes = notes;
    List<String> names = new ArrayList<>(options.columns());
    names.addAll(List.of(options.response, options.lon, options.lat, options.x, options.y));
    List.of(options.site, options.time, options.siteKey).forEach(names::addAll);
    Set<String> keys = names.stream().map(Cells::key).collect(Collectors.toSet());
    expected = key -> UsualNames.contains(key) || keys.contains(key);
    sites = options.sites == null ? null : readSites(options.sites);
  }

  private SiteTable readSites(Path path) {
    Rows rows = Rows.open(path, options.encoding, null, DataFiles::isHeaderOfSites);
    try (TableFile file = new TableFile(rows, expected, notes)) {
      return new SiteTable(file, options, notes);
    }
  }

  private static boolean isHeaderOfSites(List<String> cells) {
    return cells.stream().filter(UsualNames::isCoordinate).count() >= 2
        && cells.stream().noneMatch(Numbers::isNumber);
  }

  private boolean isHeaderOfData(List<String> cells) {
    List<String> keys = cells.stream().map(Cells::key).toList();
    return !options.response.isBlank()
        && keys.contains(Cells.key(options.response))
        && (cells.stream().anyMatch(UsualNames.TIME::matches)
            || options.time.stream().map(Cells::key).anyMatch(keys::contains));
  }

  @Nullable SiteTable sites() {
    return sites;
  }

  /** Where the first section has the coordinates and covariates. The others agree with it. */
  Sources sources() {
    return Objects.requireNonNull(first).sources;
  }

  Readings read(List<Path> paths, boolean needsResponse) {
    List<Input> inputs = inputs(paths);
    for (int i = 0; i < inputs.size(); i++) {
      read(inputs, i, needsResponse);
    }
    notes.notices().addAll(notices.list());
    notes.warnings().addAll(warnings.list());
    SectionPlan plan = first;
    if (plan == null) {
      throw options.where.isEmpty()
          ? TableFile.noRows(inputs.get(0).path)
          : new InputException(
              inputs.get(0).path
                  + " has no row that passes --where. Check the spelling of its values.");
    }
    Table table = Table.stack(parts.stream().map(Part::table).toList());
    double[] response =
        parts.size() == 1
            ? parts.get(0).response()
            : parts.stream().flatMapToDouble(part -> Arrays.stream(part.response())).toArray();
    parts.clear();
    boolean inHeader = plan.layout.across() == Layout.Across.SITES;
    return Readings.of(
        table,
        response,
        inHeader ? List.of() : Keys.names(plan.layout.header(), plan.site),
        Keys.names(plan.layout.header(), plan.time));
  }

  private List<Input> inputs(List<Path> given) {
    // A pattern such as *.csv catches the table of sites too.
    List<Path> paths = new ArrayList<>(given);
    if (paths.size() > 1 && options.sheet == null && paths.removeIf(this::isSitesFile)) {
      notes.notice("%s is read as the table of sites, and not as data.", options.sites + "");
    }
    if (paths.isEmpty()) {
      throw new InputException("Name a file of data.");
    }
    List<String> stems = FileSites.stems(paths);
    List<Input> inputs = new ArrayList<>();
    for (int i = 0; i < paths.size(); i++) {
      Path path = paths.get(i);
      List<String> sheets = EVERY_SHEET.equals(options.sheet) ? dataSheets(path) : List.of();
      for (String sheet : sheets) {
        inputs.add(new Input(path, sheet, (paths.size() > 1 ? stems.get(i) + "/" : "") + sheet));
      }
      if (sheets.isEmpty()) {
        inputs.add(new Input(path, options.sheet, stems.get(i)));
      }
    }
    return inputs;
  }

  private boolean isSitesFile(Path path) {
    return options.sites != null
        && path.toAbsolutePath().normalize().equals(options.sites.toAbsolutePath().normalize());
  }

  private List<String> dataSheets(Path path) {
    List<String> sheets = Rows.sheets(path, this::isHeaderOfData);
    if (!sheets.isEmpty()) {
      notes.notice("%s: read sheets %s.", path.getFileName() + "", Names.some(sheets));
    }
    return sheets;
  }

  private void read(List<Input> inputs, int index, boolean needsResponse) {
    Input input = inputs.get(index);
    Notes own = new Notes();
    int before = parts.size();
    Rows rows = Rows.open(input.path, options.encoding, input.sheet, this::isHeaderOfData);
    try (TableFile file = new TableFile(rows, expected, own)) {
      if (needsResponse && options.response.isBlank()) {
        throw new InputException(
            "Name the column of %s to model with --response. %s"
                .formatted(input.path, file.header().listing()));
      }
      do {
        add(
            file,
            new SectionPlan(
                file, options, sites, () -> fileSite(inputs, index), inputs.size() == 1, own),
            own);
      } while (file.nextSection());
      if (parts.size() == before) {
        own.notice("%s has no row to use.", file.name());
      }
    }
    String name = String.valueOf(input.path.getFileName());
    own.notices().forEach(text -> notices.add(text, name));
    own.warnings().forEach(text -> warnings.add(text, name));
  }

  private String fileSite(List<Input> inputs, int index) {
    if (fileSites.isEmpty()) {
      fileSites = FileSites.sites(inputs.stream().map(Input::stem).toList(), sites);
      Input input = inputs.get(index);
      notes.notice(
          "Sites are named after their files: %s is site %s.",
          Cells.quote(input.stem), Cells.quote(fileSites.get(index)));
    }
    return fileSites.get(index);
  }

  private void add(TableFile file, SectionPlan plan, Notes own) {
    Part part = new SectionReader(plan, numbers, own).read(file, census, slots, marks);
    if (part != null) {
      first = first == null ? plan : first;
      first.sources.requireAlike(plan.sources);
      parts.add(part);
    }
  }

  /** Notes of which many files give the same, but for their names and numbers. */
  private static final class Repeats {
    private final Map<String, List<String>> byShape = new LinkedHashMap<>();

    void add(String text, String file) {
      String shape = text.replaceAll(".*" + Pattern.quote(file), "").replaceAll("\\d+", "");
      byShape.computeIfAbsent(shape, s -> new ArrayList<>()).add(text);
    }

    List<String> list() {
      List<String> notes = new ArrayList<>();
      for (List<String> texts : byShape.values()) {
        long more = texts.stream().distinct().count() - 1;
        notes.add(texts.get(0) + (more == 0 ? "" : " (Such notes in all: " + (more + 1) + ".)"));
      }
      return notes;
    }
  }
}
