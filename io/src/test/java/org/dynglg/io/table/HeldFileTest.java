package org.dynglg.io.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The rename fails here as it does on Windows while another program has a file open. */
class HeldFileTest {
  @TempDir Path folder;
  private Path target;

  @BeforeEach
  void writeTheOldFile() throws IOException {
    target = Files.writeString(folder.resolve("summary.csv"), "old").toRealPath();
  }

  private void write(String content, BiPredicate<Path, Path> held) throws IOException {
    HeldFile.Rename windows =
        (from, to) -> {
          if (held.test(from, to)) {
            throw to.equals(target)
                ? new AccessDeniedException(from.toString(), to.toString(), null)
                : new FileSystemException("" + from, "" + to, "being used by another process");
          }
          Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        };
    try (AtomicFile file = AtomicFile.create(target)) {
      file.stream().write(content.getBytes(UTF_8));
      file.commit(new HeldFile(windows, 20));
    }
  }

  @Test
  void aBriefHoldIsWaitedOut() throws IOException {
    AtomicInteger tries = new AtomicInteger();
    write("new", (from, to) -> tries.incrementAndGet() <= 2);
    assertThat(target).hasContent("new");
    assertThat(folder.toFile().list()).hasSize(1);
  }

  @Test
  void aLastingHoldKeepsEveryVersion() {
    for (String aside : new String[] {"summary.new.csv", "summary.new2.csv"}) {
      assertThatThrownBy(() -> write("for " + aside, (from, to) -> to.equals(target)))
          .hasMessageContainingAll(target + " cannot be replaced", aside, "Close it");
      assertThat(folder.resolve(aside)).hasContent("for " + aside);
    }
    assertThat(target).hasContent("old");
    assertThat(folder.toFile().list()).hasSize(3);
  }

  @Test
  void contentThatCannotBeRenamedAtAllIsKeptToo() throws IOException {
    var refusal = assertThatThrownBy(() -> write("new", (from, to) -> true));
    try (Stream<Path> files = Files.list(target.getParent())) {
      Path kept = files.filter(file -> !file.equals(target)).findFirst().orElseThrow();
      assertThat(kept).hasContent("new");
      refusal.hasMessageContaining(kept.toString());
    }
  }
}
