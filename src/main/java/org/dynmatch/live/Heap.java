package org.dynmatch.live;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Locale;
import javax.management.JMException;
import javax.management.ObjectName;

/** Says no before the server's heap runs out. A tenth of the heap is left to the server. */
public final class Heap {
  /** The pools for long-lived objects. Those for young ones support no threshold. */
  private static final List<MemoryPoolMXBean> TENURED =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP && pool.isUsageThresholdSupported())
          .toList();

  private static final long MAX = Runtime.getRuntime().maxMemory();
  private static final long RESERVE = MAX / 10;

  /** A growing mirror looks at the heap each time it has gained this much. */
  static final long STEP = MAX / 100;

  private Heap() {}

  /**
   * Returns if this many more bytes fit.
   *
   * @param subject what needs them, to begin the error's sentence
   */
  static void require(long bytes, String subject) {
    // The margin keeps collections apart: after one, the quick test passes for a good while.
    if (bytes + RESERVE / 2 <= free()) {
      return;
    }
    if (bytes + RESERVE <= MAX) {
      collect();
    }
    long free = free();
    if (bytes + RESERVE > free) {
      throw new DynmatchException(
          "%s needs up to %s more of the heap, but only %s is free, and %s of that is left to the"
              + " server. Raise server.memory.heap.max_size or narrow the scope.",
          subject, inWords(bytes), inWords(free), inWords(RESERVE));
    }
  }

  /** As in "12.5 MiB". */
  public static String inWords(long bytes) {
    List<String> units = List.of("bytes", "KiB", "MiB", "GiB", "TiB");
    int unit =
        Math.min(units.size() - 1, (63 - Long.numberOfLeadingZeros(Math.max(1, bytes))) / 10);
    return unit == 0
        ? bytes + " bytes"
        : String.format(Locale.ROOT, "%.1f %s", bytes / Math.pow(1024, unit), units.get(unit));
  }

  /** Garbage among long-lived objects counts as used. */
  private static long free() {
    if (TENURED.isEmpty()) {
      return MAX - Runtime.getRuntime().totalMemory() + Runtime.getRuntime().freeMemory();
    }
    long free = MAX;
    for (MemoryPoolMXBean pool : TENURED) {
      MemoryUsage usage = pool.getUsage();
      free = Math.min(free, (usage.getMax() < 0 ? MAX : usage.getMax()) - usage.getUsed());
    }
    return free;
  }

  /** Neo4j's stock settings turn {@code System.gc()} off, but not the diagnostic command. */
  private static void collect() {
    try {
      ManagementFactory.getPlatformMBeanServer()
          .invoke(new ObjectName("com.sun.management:type=DiagnosticCommand"), "gcRun", null, null);
    } catch (JMException e) {
      System.gc();
    }
  }
}
