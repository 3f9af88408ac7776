package org.dynmatch.tools.input;

import java.util.List;

/**
 * What a file holds.
 *
 * @param ids for each node of the sequence, the id that the file gives it
 * @param notes what the reader skipped or assumed, for the user to check
 */
public record GraphFile(Sequence sequence, List<String> ids, List<String> notes) {}
