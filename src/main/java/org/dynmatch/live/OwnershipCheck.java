package org.dynmatch.live;

import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import org.dynmatch.mirror.Fact;
import org.dynmatch.mirror.Flag;
import org.dynmatch.settings.Text;

/** Refuses a first start where the flag's property looks like someone's data. */
final class OwnershipCheck {
  private final String property;
  private final boolean overwrite;
  private final LongOpenHashSet flaggedNodes = new LongOpenHashSet();

  OwnershipCheck(String property, boolean overwrite) {
    this.property = property;
    this.overwrite = overwrite;
  }

  void inspect(Fact fact) {
    if (fact.flag() == Flag.FOREIGN) {
      throw refusal(fact, "a value that is not a boolean", "");
    }
    if (overwrite || fact.flag() == Flag.NONE) {
      return;
    }
    String remedy = ", or pass overwrite: true to let the matching replace the booleans";
    if (fact.flag() == Flag.FALSE) {
      throw refusal(fact, "false", remedy);
    }
    if (!flaggedNodes.add(fact.source()) || !flaggedNodes.add(fact.target())) {
      throw refusal(fact, "true, and the true values are not a matching", remedy);
    }
  }

  private DynmatchException refusal(Fact fact, String holds, String remedy) {
    return new DynmatchException(
        "The property %s looks like someone's data: on relationship %d it holds %s. Nothing was"
            + " changed. Choose another writeProperty%s.",
        Text.of(property), fact.id(), holds, remedy);
  }
}
