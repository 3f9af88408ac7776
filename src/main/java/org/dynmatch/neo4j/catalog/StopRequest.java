package org.dynmatch.neo4j.catalog;

import java.util.List;
import java.util.Map;
import org.dynmatch.settings.Key;
import org.dynmatch.settings.Settings;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code dynmatch.stop}, checked. */
public record StopRequest(
    String name, boolean clear, double timeoutSeconds, boolean failIfMissing) {
  private static final Key<Boolean> FAIL_IF_MISSING = Key.flag("failIfMissing", true);
  private static final Key<Boolean> CLEAR = Key.flag("clear", false);

  /**
   * Checks what a user typed; null stands for a default.
   *
   * @throws IllegalArgumentException naming what is wrong
   */
  public static StopRequest parse(@Nullable String name, @Nullable Map<String, Object> config) {
    Settings settings =
        Settings.parse(
            config == null ? Map.of() : config,
            List.of(CLEAR, FAIL_IF_MISSING, StartRequest.TIMEOUT));
    return new StopRequest(
        Configuration.nameOrDefault(name),
        settings.get(CLEAR),
        settings.get(StartRequest.TIMEOUT),
        settings.get(FAIL_IF_MISSING));
  }
}
