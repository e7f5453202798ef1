package org.dynglg.io.run;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.zip.CRC32C;
import org.dynglg.parallel.Checkpoint;
import org.dynglg.parallel.Seconds;
import org.dynglg.sampler.ChainReport;

/**
 * The content of a chain's checkpoint file.
 *
 * @param identity that of the run, from {@link Manifest#identity}
 * @param checksum that of the draws which the checkpoint counts
 */
record CheckpointFile(String identity, int chainId, long checksum, Checkpoint checkpoint) {
  byte[] encode() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(identity);
    out.writeInt(chainId);
    out.writeInt(checkpoint.draws());
    out.writeLong(checksum);
    out.writeDouble(checkpoint.seconds().warmUp());
    out.writeDouble(checkpoint.seconds().sampling());
    out.writeDouble(checkpoint.seconds().diagnostics());
    ChainReport report = checkpoint.report();
    out.writeLong(report.iterations());
    out.writeInt(report.thin());
    out.writeLong(report.evaluations());
    out.writeLong(report.numericalFailures());
    out.writeInt(report.acceptance().size());
    for (Map.Entry<String, Double> move : report.acceptance().entrySet()) {
      out.writeUTF(move.getKey());
      out.writeDouble(move.getValue());
    }
    out.writeLong(checkpoint.seed());
    out.writeInt(checkpoint.stateVersion());
    out.writeInt(checkpoint.state().length);
    out.write(checkpoint.state());
    out.writeLong(report.trajectories());
    out.writeLong(report.divergences());
    out.writeInt(crc(bytes.toByteArray(), bytes.size()));
    return bytes.toByteArray();
  }

  /** The content, or empty if the bytes fail their checksum. */
  static Optional<CheckpointFile> decode(byte[] bytes) throws IOException {
    int end = bytes.length - Integer.BYTES;
    if (end <= 0 || ByteBuffer.wrap(bytes).getInt(end) != crc(bytes, end)) {
      return Optional.empty();
    }
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    String identity = in.readUTF();
    int chainId = in.readInt();
    int draws = in.readInt();
    long checksum = in.readLong();
    Seconds seconds = new Seconds(in.readDouble(), in.readDouble(), in.readDouble());
    long iterations = in.readLong();
    int thin = in.readInt();
    long evaluations = in.readLong();
    long failures = in.readLong();
    Map<String, Double> acceptance = rates(in);
    long seed = in.readLong();
    int stateVersion = in.readInt();
    byte[] state = in.readNBytes(in.readInt());
    // Release 0.1.0 did not count divergences, so in its files only the checksum follows the state.
    boolean counted = in.available() > Integer.BYTES;
    long trajectories = counted ? in.readLong() : 0;
    long divergences = counted ? in.readLong() : 0;
    ChainReport report =
        new ChainReport(
            iterations, thin, evaluations, failures, trajectories, divergences, acceptance);
    Checkpoint checkpoint = new Checkpoint(draws, report, seconds, seed, stateVersion, state);
    return Optional.of(new CheckpointFile(identity, chainId, checksum, checkpoint));
  }

  private static Map<String, Double> rates(DataInputStream in) throws IOException {
    Map<String, Double> rates = new LinkedHashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      rates.put(in.readUTF(), in.readDouble());
    }
    return rates;
  }

  private static int crc(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
