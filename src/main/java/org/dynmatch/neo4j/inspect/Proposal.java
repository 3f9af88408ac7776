package org.dynmatch.neo4j.inspect;

import org.jspecify.annotations.Nullable;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Relationship;

/**
 * One pair of a {@link DryRun}.
 *
 * @param weight null without weights
 * @param stored whether it has the flag now
 */
public record Proposal(
    Node source,
    Relationship relationship,
    Node target,
    @Nullable Double weight,
    boolean pinned,
    boolean stored) {}
