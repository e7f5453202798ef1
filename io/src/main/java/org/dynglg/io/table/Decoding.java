package org.dynglg.io.table;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Bytes to text in one pass. A byte-order mark decides, then the zeros of UTF-16, then the user's
 * choice. Otherwise the text is UTF-8, and bytes that cannot be are Windows-1252.
 */
final class Decoding extends Reader {
  private final InputStream in;
  private final CharsetDecoder decoder;
  private final boolean mayFallBack;
  private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
  private final CharBuffer chars = CharBuffer.allocate(1 << 16).limit(0);
  private boolean ended;
  private boolean fellBack;

  private Decoding(InputStream in, Charset charset, boolean mayFallBack) {
    this.in = in;
    this.decoder = charset.newDecoder();
    this.mayFallBack = mayFallBack;
  }

  /** Decodes a stream that supports marks. */
  static Decoding of(InputStream in, @Nullable Charset chosen) throws IOException {
    in.mark(64);
    byte[] head = in.readNBytes(64);
    in.reset();
    String hex = HexFormat.of().formatHex(head);
    if (hex.startsWith("efbbbf")) {
      in.skipNBytes(3);
      return new Decoding(in, StandardCharsets.UTF_8, true);
    }
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return new Decoding(in, Charset.forName("UTF-32"), false);
    }
    if (hex.startsWith("fffe") || hex.startsWith("feff")) {
      return new Decoding(in, StandardCharsets.UTF_16, false);
    }
    int[] zeros = new int[2];
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > head.length / 4) {
      return new Decoding(
          in, zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE, false);
    }
    return new Decoding(in, chosen == null ? StandardCharsets.UTF_8 : chosen, chosen == null);
  }

  /** Whether any byte so far was read as Windows-1252. */
  boolean fellBack() {
    return fellBack;
  }

  @Override
  public int read(char[] target, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended && !bytes.hasRemaining()) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(target, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    bytes.compact();
    int count = ended ? -1 : in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    while (result.isError() && chars.hasRemaining()) {
      if (!mayFallBack) {
        throw new IOException("it is not valid " + decoder.charset() + " text");
      }
      fellBack = true;
      chars.put(new String(new byte[] {bytes.get()}, Charset.forName("windows-1252")));
      result = decoder.decode(bytes, chars, ended);
    }
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
