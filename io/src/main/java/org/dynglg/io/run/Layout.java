package org.dynglg.io.run;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.dynglg.data.InputException;
import org.dynglg.io.dataset.DatasetStore;

/** The names of a run folder's files. Whatever else is in the folder is the user's. */
record Layout(Path folder) {
  private static final Pattern CHAIN_FILE = Pattern.compile("chain-\\d+\\.(draws|checkpoint)");
  private static final Pattern TEMPORARY = Pattern.compile("\\.(.+)\\.\\p{XDigit}+\\.tmp");

  Path manifest() {
    return folder.resolve("run.json");
  }

  Path lock() {
    return folder.resolve("run.lock");
  }

  Path chains() {
    return folder.resolve("chains");
  }

  Path draws(int chainId) {
    return chains().resolve("chain-" + chainId + ".draws");
  }

  Path checkpoint(int chainId) {
    return chains().resolve("chain-" + chainId + ".checkpoint");
  }

  List<Path> data() {
    return DatasetStore.FILES.stream().map(folder::resolve).toList();
  }

  private List<Path> topFiles() {
    List<Path> files = new ArrayList<>(List.of(manifest()));
    List.of(RunFolder.SUMMARY, RunFolder.SCORES, RunFolder.HOLDOUT, RunFolder.REPORT)
        .forEach(name -> files.add(folder.resolve(name)));
    files.addAll(data());
    return files;
  }

  /** Those of a run's files that are there, the manifest first and the lock left out. */
  List<Path> present() throws IOException {
    List<Path> files = topFiles();
    files.removeIf(file -> !Files.exists(file, LinkOption.NOFOLLOW_LINKS));
    list(chains()).stream()
        .filter(file -> CHAIN_FILE.matcher(file.getFileName().toString()).matches())
        .forEach(files::add);
    return files;
  }

  /** Deletes the half-written checkpoints and manifests that a killed process left. */
  void deleteTemporaries() throws IOException {
    List<Path> files = list(folder);
    files.addAll(list(chains()));
    for (Path file : files) {
      var name = TEMPORARY.matcher(file.getFileName().toString());
      if (name.matches()
          && (CHAIN_FILE.matcher(name.group(1)).matches()
              || topFiles().contains(folder.resolve(name.group(1))))) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static List<Path> list(Path directory) throws IOException {
    List<Path> files = new ArrayList<>();
    if (Files.isDirectory(directory)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
        entries.forEach(files::add);
      }
    }
    return files;
  }

  /** The command that continues this run. */
  String resumeCommand() {
    return "dynglg resume " + Shell.quote(folder.toString());
  }

  InputException damaged(String fault, String remedy) {
    return new InputException(
        "The run in " + folder + " is damaged: " + fault + ". Nothing was changed. " + remedy);
  }
}
