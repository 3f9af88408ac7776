package org.dynmatch.procedures;

import java.util.Map;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Status;
import org.dynmatch.neo4j.catalog.Catalog;
import org.dynmatch.neo4j.catalog.Configuration;
import org.dynmatch.neo4j.inspect.Acceptance;
import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;

/**
 * Internal: the rows that are put together from several sources; the others are records of the
 * classes that find them. The types are public only because Neo4j needs that.
 */
public final class Rows {
  private Rows() {}

  public record StartRow(
      String name,
      String algorithm,
      long nodeCount,
      long relationshipCount,
      long matchingSize,
      long loadMillis,
      long computeMillis,
      long writeMillis,
      Map<String, Object> configuration,
      @Nullable Double totalWeight) {
    static StartRow of(Catalog.Started started) {
      return new StartRow(
          started.definition().name(),
          started.definition().algorithm().name(),
          started.status().mirror().nodeCount(),
          started.status().mirror().relationshipCount(),
          started.status().mirror().matchingSize(),
          started.timings().loadMillis(),
          started.timings().computeMillis(),
          started.timings().writeMillis(),
          started.configuration(),
          started.status().mirror().totalWeight());
    }
  }

  public record StatusRow(
      String name,
      String state,
      double progress,
      @Nullable String algorithm,
      @Nullable String guarantee,
      long nodeCount,
      long relationshipCount,
      long matchingSize,
      long updateCount,
      long pendingUpdates,
      long skippedRelationships,
      long flagWrites,
      long memoryBytes,
      @Nullable String error,
      Map<String, Object> configuration,
      @Nullable Double totalWeight,
      long skippedNodes,
      long waitingPins,
      @Nullable String warning,
      long lagMillis,
      long valueUpdateCount) {
    static StatusRow of(Catalog.Entry entry) {
      Definition definition = entry.definition();
      Status status = entry.status();
      return new StatusRow(
          entry.name(),
          status.state().name(),
          status.progress(),
          definition == null ? null : definition.algorithm().name(),
          definition == null ? null : definition.guarantee(),
          status.mirror().nodeCount(),
          status.mirror().relationshipCount(),
          status.mirror().matchingSize(),
          status.updateCount(),
          status.pendingUpdates(),
          status.mirror().skipped(),
          status.flagWrites(),
          status.memoryBytes(),
          status.error(),
          definition == null ? Map.of() : Configuration.of(definition),
          status.mirror().totalWeight(),
          status.mirror().problems().skippedNodes(),
          status.mirror().problems().waitingPins(),
          entry.warning(),
          status.lagMillis(),
          status.valueUpdateCount());
    }
  }

  public record AcceptRow(boolean accepted, @Nullable String reason) {
    static AcceptRow of(Acceptance.@Nullable Refusal refusal) {
      return new AcceptRow(refusal == null, refusal == null ? null : refusal.text());
    }
  }

  public record DeclineRow(boolean declined, @Nullable String reason) {
    static DeclineRow of(Acceptance.@Nullable Refusal refusal) {
      return new DeclineRow(refusal == null, refusal == null ? null : refusal.text());
    }
  }

  public record NodeRow(Node node) {}
}
