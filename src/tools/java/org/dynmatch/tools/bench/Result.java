package org.dynmatch.tools.bench;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One row of a benchmark: an algorithm on a sequence.
 *
 * @param maximum the size of a maximum matching of the final graph
 * @param peer the C++ counterpart's result on the same sequence, if it was run
 */
record Result(
    String sequence,
    String algorithm,
    int updates,
    int batch,
    int maximum,
    Measurement measured,
    @Nullable Result peer) {

  /** Groups results, keeping the order in which the groups first appear. */
  static Map<String, List<Result>> group(List<Result> results, Function<Result, String> key) {
    return results.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }

  /** The size over the maximum. */
  double quality() {
    return measured.size() == maximum ? 1 : measured.size() / maximum;
  }

  double nanosPerUpdate() {
    return measured.nanosPerUpdate();
  }

  /** How many times as fast as the counterpart; NaN without one. */
  double speedUp() {
    return peer == null ? Double.NaN : peer.nanosPerUpdate() / nanosPerUpdate();
  }
}
