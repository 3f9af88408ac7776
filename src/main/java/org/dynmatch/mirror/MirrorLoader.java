package org.dynmatch.mirror;

import org.dynmatch.matcher.Algorithm;
import org.dynmatch.matcher.Matcher;
import org.dynmatch.matcher.MatcherBuilder;

/** Builds a {@link Mirror} from a scan of the store. For one use. */
public final class MirrorLoader {
  private final StoreImage image = new StoreImage();
  private final MatcherBuilder builder = Matcher.builder();
  private final StoreImage.Observer observer =
      new StoreImage.Observer() {
        @Override
        public void edgePresent(int u, int v) {
          builder.addEdge(u, v);
        }

        @Override
        public void edgeGone(int u, int v) {
          throw new IllegalStateException("A scan gave one relationship twice.");
        }

        @Override
        public void flagChanged(int u, int v) {
          if (image.flags.mate(u) == v) {
            builder.addPair(u, v);
          }
        }
      };

  /** Adds a relationship of the matching's types. Each may be added once. */
  public void add(Fact fact) {
    image.apply(fact, observer);
  }

  /**
   * Runs the algorithm, beginning from the stored pairs.
   *
   * @param resuming whether those pairs are this matching's own, to be kept if they can be
   */
  public Mirror build(Algorithm algorithm, boolean resuming, Runnable heartbeat) {
    return new Mirror(
        image,
        resuming ? builder.resume(algorithm, heartbeat) : builder.build(algorithm, heartbeat));
  }
}
