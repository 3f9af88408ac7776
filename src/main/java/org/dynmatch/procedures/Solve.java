package org.dynmatch.procedures;

import java.util.Map;
import java.util.function.Function;
import org.dynmatch.model.DynmatchException;
import org.dynmatch.neo4j.inspect.RowProblem;
import org.jspecify.annotations.Nullable;
import org.neo4j.procedure.Name;
import org.neo4j.procedure.UserAggregationResult;
import org.neo4j.procedure.UserAggregationUpdate;
import org.neo4j.values.AnyValue;

/**
 * Internal: the aggregator of {@code dynmatch.solve}. It is public only because Neo4j needs that.
 */
public final class Solve {
  private final Function<AnyValue, RowProblem> begin;
  private @Nullable RowProblem problem;
  private @Nullable AnyValue firstConfig;

  Solve(Function<AnyValue, RowProblem> begin) {
    this.begin = begin;
  }

  @UserAggregationUpdate
  public void update(
      @Name("source") AnyValue source,
      @Name("target") AnyValue target,
      @Name(value = "weight", defaultValue = "null") AnyValue weight,
      @Name(value = "config", defaultValue = "{}") AnyValue config) {
    if (problem == null) {
      problem = begin.apply(config);
      firstConfig = config;
    }
    if (!config.equals(firstConfig)) {
      throw new DynmatchException(
          "The config of dynmatch.solve must be the same in all rows that it solves together.");
    }
    problem.add(source, target, weight);
  }

  @UserAggregationResult
  public Map<String, @Nullable Object> result() {
    RowProblem rows = problem;
    problem = null;
    return rows == null ? RowProblem.empty() : Dynmatch.inPlainWords(rows::solve);
  }
}
