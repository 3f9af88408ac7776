package org.dynmatch.solver.algorithms;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import org.dynmatch.settings.Text;
import org.dynmatch.solver.algorithms.baswanaguptasen.BaswanaGuptaSen;
import org.dynmatch.solver.algorithms.blossom.DynBlossom;
import org.dynmatch.solver.algorithms.exact.Exact;
import org.dynmatch.solver.algorithms.greedy.Greedy;
import org.dynmatch.solver.algorithms.neimansolomon.NeimanSolomon;
import org.dynmatch.solver.algorithms.walk.RandomWalk;
import org.dynmatch.solver.engine.Descriptor;

/** The list of algorithms. A new one adds a line to {@link #ALL}. */
public final class Algorithms {
  private static final List<Descriptor> ALL =
      List.of(
          Exact.DESCRIPTOR,
          RandomWalk.DESCRIPTOR,
          DynBlossom.DESCRIPTOR,
          NeimanSolomon.DESCRIPTOR,
          BaswanaGuptaSen.DESCRIPTOR,
          Greedy.DESCRIPTOR);

  private Algorithms() {}

  public static List<String> names() {
    return ALL.stream().map(Descriptor::name).toList();
  }

  /** The error for an algorithm that was given weights or capacities, and takes none. */
  public static IllegalArgumentException refusal(String name, String what) {
    return refusal(name, what, one -> one.weighted() != null);
  }

  /** The error for an algorithm that was given a bound on loads, and takes none. */
  public static IllegalArgumentException refusalOfBounds(String name) {
    return refusal(name, "minimums, `loadCost`, groups or quotas", Descriptor::takesBounds);
  }

  private static IllegalArgumentException refusal(
      String name, String what, Predicate<Descriptor> takesIt) {
    List<String> able = ALL.stream().filter(takesIt).map(one -> Text.of(one.name())).toList();
    return new IllegalArgumentException(
        "The algorithm %s takes no %s: use %s."
            .formatted(Text.of(name), what, String.join(" or ", able)));
  }

  /**
   * Returns the algorithm of this name, in any letter case.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Descriptor named(String typed) {
    String name = typed.toLowerCase(Locale.ROOT);
    for (Descriptor descriptor : ALL) {
      if (descriptor.name().equals(name)) {
        return descriptor;
      }
    }
    throw new IllegalArgumentException(
        "Unknown algorithm %s. %sThe algorithms are: %s."
            .formatted(
                Text.of(typed), Text.suggestion(typed, names()), String.join(", ", names())));
  }
}
