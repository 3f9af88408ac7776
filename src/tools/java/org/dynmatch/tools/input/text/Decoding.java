package org.dynmatch.tools.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Turns a file's bytes into text, going by what the bytes say and not by the file's name. */
public final class Decoding {
  private static final int BUFFER = 1 << 16;
  private static final int HEAD = 512;
  private static final int TAR_MAGIC_OFFSET = 257;
  private static final Map<String, String> ARCHIVES =
      Map.of(
          "\u00d0\u00cf\u0011\u00e0", "an .xls workbook, or one with a password",
          "BZh91AY", "a bzip2 archive",
          "\u00fd7zXZ", "an xz archive",
          "(\u00b5/\u00fd", "a zstd archive");

  private Decoding() {}

  /**
   * Opens a workbook as {@link Workbook#open} does. Decodes text as {@code fallback} unless the
   * bytes show another encoding. Bad bytes give U+FFFD.
   */
  public static BufferedReader open(
      InputStream raw, Charset fallback, @Nullable String sheet, String advice) throws IOException {
    InputStream in = new BufferedInputStream(raw, BUFFER);
    if (head(in).startsWith("\u001f\u008b")) {
      in = new BufferedInputStream(new GZIPInputStream(in, BUFFER), BUFFER);
    }
    String head = head(in);
    if (head.startsWith("PK\3\4")) {
      return Workbook.open(in, sheet, advice);
    }
    if (sheet != null) {
      throw new IOException("--sheet needs an .xlsx file, and this is none");
    }
    for (Map.Entry<String, String> archive : ARCHIVES.entrySet()) {
      if (head.startsWith(archive.getKey())) {
        throw new IOException("it is " + archive.getValue() + ". Unpack it, or save it as CSV");
      }
    }
    if (head.startsWith("ustar", TAR_MAGIC_OFFSET) && head.indexOf('\0') >= 0) {
      throw new IOException("it is a tar archive. Unpack it");
    }
    return new BufferedReader(new InputStreamReader(in, charset(head, fallback)), BUFFER);
  }

  private static Charset charset(String head, Charset fallback) {
    if (head.startsWith("\u00ef\u00bb\u00bf")) {
      return UTF_8;
    }
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Charset.forName("UTF-32");
    }
    if (head.startsWith("\u00fe\u00ff") || head.startsWith("\u00ff\u00fe")) {
      return UTF_16;
    }
    // Without a mark, UTF-16 shows in the zero bytes of its digits, delimiters and line ends.
    if (head.chars().filter(c -> c == 0).count() > head.length() / 8) {
      return head.indexOf('\0') % 2 == 1 ? UTF_16LE : UTF_16BE;
    }
    return fallback;
  }

  private static String head(InputStream in) throws IOException {
    in.mark(HEAD);
    String head = new String(in.readNBytes(HEAD), ISO_8859_1);
    in.reset();
    return head;
  }
}
