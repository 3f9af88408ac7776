package org.dynmatch.neo4j.catalog;

import java.util.List;
import java.util.Map;
import org.dynmatch.neo4j.writeback.ChangeFeed;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code dynmatch.changes}, checked. */
public record ChangesRequest(
    String name, String cursor, int limit, double waitSeconds, boolean withStates) {
  private static final Key<Boolean> STATES = Key.flag("states", false);
  private static final Key<Double> WAIT = Key.number("waitSeconds", 0, 0, 604_800);
  private static final Key<Long> LIMIT = Key.whole("limit", 10_000, 1, Long.MAX_VALUE);

  /**
   * Checks what a user typed; null stands for a default.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static ChangesRequest parse(
      @Nullable String name, @Nullable String after, @Nullable Map<String, Object> config) {
    Settings settings =
        Settings.parse(config == null ? Map.of() : config, List.of(WAIT, LIMIT, STATES));
    return new ChangesRequest(
        Configuration.nameOrDefault(name),
        after == null ? "" : after,
        (int) Math.min(settings.get(LIMIT), ChangeFeed.LENGTH),
        settings.get(WAIT),
        settings.get(STATES));
  }
}
