package org.dynmatch.neo4j.kernel;

import java.time.Clock;

/** Opens this package to the plugin's tests, in a way that the compiler checks. */
public final class KernelAccess {
  private KernelAccess() {}

  public static void setClock(Database database, Clock clock) {
    database.setClock(clock);
  }
}
