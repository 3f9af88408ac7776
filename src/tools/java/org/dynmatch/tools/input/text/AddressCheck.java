package org.dynmatch.tools.input.text;

import java.io.IOException;
import java.io.OutputStream;

/**
 * Takes the XML of a sheet, and fails at a cell's address with over three letters. No sheet has
 * such a column, but the library would fill the heap with empty cells to reach it.
 */
final class AddressCheck extends OutputStream {
  private static final String ATTRIBUTE = "<c r=\"";
  private static final int MOST_LETTERS = 3;

  /** How many bytes have passed since the start of an address's attribute. */
  private int seen;

  @Override
  public void write(int next) throws IOException {
    if (seen < ATTRIBUTE.length()) {
      seen = next == ATTRIBUTE.charAt(seen) ? seen + 1 : 0;
    } else if (next >= '0' && next <= '9') {
      seen = 0;
    } else if (next < 'A' || next > 'Z' || ++seen > ATTRIBUTE.length() + MOST_LETTERS) {
      throw new IOException(Workbook.DAMAGED);
    }
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    for (int i = offset; i < offset + length; i++) {
      write(bytes[i]);
    }
  }
}
