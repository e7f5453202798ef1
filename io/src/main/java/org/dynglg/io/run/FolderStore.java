package org.dynglg.io.run;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dynglg.data.InputException;
import org.dynglg.io.table.AtomicFile;
import org.dynglg.parallel.Checkpoint;
import org.dynglg.parallel.Store;
import org.dynglg.problem.Draws;
import org.dynglg.problem.Problem;

/** The chains of a run folder. A checkpoint is written only once its draws are on the disk. */
final class FolderStore implements Store, Closeable {
  private final Layout layout;
  private final String identity;
  private final List<Integer> ids;
  private final StoredColumns columns;
  private final double[][] rows;
  private final double checkpointSeconds;
  private final List<DrawsFile> files = new ArrayList<>();
  private final List<Optional<CheckpointFile>> opening = new ArrayList<>();

  private FolderStore(Layout layout, Manifest manifest, Problem problem, double checkpointSeconds) {
    this.layout = layout;
    columns = new StoredColumns(problem, manifest.isCompact());
    this.checkpointSeconds = checkpointSeconds;
    identity = manifest.identity();
    ids = manifest.plan().settings().chainIds();
    rows = new double[ids.size()][columns.width()];
  }

  /** Opens a finished run's chains, after checking every draw against its checksum. */
  static FolderStore read(Layout layout, Manifest manifest, Problem problem) throws IOException {
    return new FolderStore(layout, manifest, problem, Double.POSITIVE_INFINITY)
        .open(manifest, false);
  }

  /** Opens chains to add to them, after the same check. A chain with no checkpoint begins anew. */
  static FolderStore write(
      Layout layout, Manifest manifest, Problem problem, double checkpointSeconds)
      throws IOException {
    return new FolderStore(layout, manifest, problem, checkpointSeconds).open(manifest, true);
  }

  private FolderStore open(Manifest manifest, boolean writable) throws IOException {
    try {
      int least = manifest.flag("finished") ? manifest.drawsPerChain() : 0;
      for (int id : ids) {
        opening.add(readCheckpoint(id, least, writable));
      }
      if (writable && !Files.isDirectory(layout.chains())) {
        Files.createDirectory(layout.chains());
      }
      for (int chain = 0; chain < ids.size(); chain++) {
        int id = ids.get(chain);
        files.add(new DrawsFile(layout.draws(id), columns.width(), writable));
        CheckpointFile saved = opening.get(chain).orElse(null);
        if (saved != null
            && !files.get(chain).verify(saved.checkpoint().draws(), saved.checksum())) {
          throw damaged(id, layout.draws(id), "is cut short or has changed");
        }
      }
      return this;
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  private Optional<CheckpointFile> readCheckpoint(int id, int leastDraws, boolean writable)
      throws IOException {
    Path path = layout.checkpoint(id);
    if (!Files.exists(path)) {
      if (!writable || (leastDraws > 0 && Files.exists(layout.draws(id)))) {
        throw damaged(id, path, "is missing");
      }
      return Optional.empty();
    }
    CheckpointFile saved =
        CheckpointFile.decode(Files.readAllBytes(path))
            .orElseThrow(() -> damaged(id, path, "fails its checksum"));
    if (!saved.identity().equals(identity) || saved.chainId() != id) {
      throw damaged(id, path, "is from another run or chain, or run.json has been edited");
    }
    if (saved.checkpoint().draws() < leastDraws) {
      throw damaged(id, path, "counts fewer draws than run.json");
    }
    if (!Files.exists(layout.draws(id))) {
      throw damaged(id, layout.draws(id), "is missing");
    }
    return Optional.of(saved);
  }

  private InputException damaged(int id, Path file, String fault) {
    return layout.damaged(
        layout.folder().relativize(file) + " " + fault,
        "Restore it from a copy. Or delete chains/chain-%d.*, and draw that chain again with: %s"
            .formatted(id, layout.resumeCommand()));
  }

  /** Drops the draws that a killed process made after its last checkpoints. */
  void truncate() throws IOException {
    for (DrawsFile file : files) {
      file.truncate();
    }
  }

  /** Copies this store's chains into the folder of another run of the same problem. */
  void copyTo(Layout target, String targetIdentity) throws IOException {
    Files.createDirectories(target.chains());
    for (Optional<CheckpointFile> chain : opening) {
      CheckpointFile saved = chain.orElseThrow();
      int id = saved.chainId();
      Files.copy(layout.draws(id), target.draws(id));
      try (FileChannel copy = FileChannel.open(target.draws(id), StandardOpenOption.WRITE)) {
        copy.force(false);
      }
      AtomicFile.write(
          target.checkpoint(id),
          new CheckpointFile(targetIdentity, id, saved.checksum(), saved.checkpoint()).encode());
    }
  }

  /** The checkpoints that were there when the store was opened. */
  List<Checkpoint> checkpoints() {
    return opening.stream().flatMap(Optional::stream).map(CheckpointFile::checkpoint).toList();
  }

  @Override
  public Optional<Checkpoint> checkpoint(int chain) {
    return opening.get(chain).map(CheckpointFile::checkpoint);
  }

  @Override
  public void append(int chain, double[] row) {
    columns.select(row, rows[chain]);
    files.get(chain).append(rows[chain]);
  }

  @Override
  public double checkpointSeconds() {
    return checkpointSeconds;
  }

  @Override
  public void save(int chain, Checkpoint checkpoint) {
    int id = ids.get(chain);
    long checksum = files.get(chain).sync();
    try {
      AtomicFile.write(
          layout.checkpoint(id), new CheckpointFile(identity, id, checksum, checkpoint).encode());
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + layout.checkpoint(id), e);
    }
  }

  @Override
  public Draws draws(int length) {
    files.forEach(DrawsFile::flush);
    return columns.whole(new StoredDraws(files, columns.width(), length));
  }

  @Override
  public void close() throws IOException {
    for (DrawsFile file : files) {
      file.close();
    }
  }
}
