package org.dynmatch.neo4j.inspect;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.stream.Stream;
import org.dynmatch.model.Definition;
import org.dynmatch.model.Rules;
import org.dynmatch.neo4j.kernel.Database;
import org.dynmatch.neo4j.kernel.Kernel;
import org.dynmatch.neo4j.kernel.ScopeTokens;
import org.dynmatch.neo4j.memory.ReaderMemory;
import org.dynmatch.problem.Problem;
import org.dynmatch.solver.Deadline;
import org.dynmatch.solver.HeapUse;
import org.neo4j.graphdb.Transaction;

/**
 * One call of {@code stream}: what a start would store, from the graph as the caller's transaction
 * sees it.
 */
public record DryRun(Database database, Transaction tx, Definition definition) {

  /**
   * Close the stream.
   *
   * @param inForce the rules that a start would replace; like that, it checks only new properties
   */
  public Stream<Proposal> run(Rules inForce) {
    new PropertyCheck(database, tx, definition.scope()).requireUsable(inForce, definition.rules());
    ReaderMemory memory = new ReaderMemory(database, tx);
    return memory.holdFor(() -> solve(memory));
  }

  private Stream<Proposal> solve(ReaderMemory memory) {
    Deadline deadline = database.deadlineOf(tx);
    LongArrayList ids = new LongArrayList();
    BitSet accepted = new BitSet();
    GraphSnapshot graph =
        new GraphSnapshot(
            tx,
            definition,
            ScopeTokens.of(database, definition),
            memory,
            deadline,
            state -> {
              accepted.set(ids.size(), state.isAccepted());
              ids.add(state.id());
            });
    graph.reserveForSolve(definition, memory);
    Problem problem = graph.problem;
    BitSet pairs = problem.solve(definition.algorithm(), deadline).pairs();
    memory.resize(graph.solvedBytes() + HeapUse.of(ids));
    return pairs.stream()
        .mapToObj(
            edge ->
                new Proposal(
                    Kernel.node(tx, graph.storeId(problem.source(edge))),
                    Kernel.relationship(tx, ids.getLong(edge)),
                    Kernel.node(tx, graph.storeId(problem.target(edge))),
                    definition.rules().hasWeights() ? problem.weight(edge) : null,
                    accepted.get(edge),
                    problem.isPresent(edge)));
  }
}
