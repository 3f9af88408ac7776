/**
 * Internal: {@code exact} with minimums, load costs, groups and quotas. It solves a larger graph
 * that has only weights and capacities, the <b>gadget</b>, and no caller sees that graph.
 *
 * <p>The sets whose loads have bounds are nested: the ends at a node whose partners are of one
 * kind, all ends at that node, those in its group, and so on. Each set that can bind gets a vertex,
 * its <b>hub</b>, and each edge is attached to the lowest hub at either end. The k-th unit of a
 * set's load has a worth that does not rise with k: it mends a shortfall while k is within the
 * minimum, and at a node it costs k − 1 times the load cost.
 *
 * <p>A hub of capacity q has q <b>units</b>, which are vertices of capacity 1. A unit is either
 * <i>idle</i>, matched to its hub, or <i>carries</i> load, matched to the hub above. If hub and
 * units are all full, as many units carry load as the hub has other pairs, so the load reaches the
 * hub above. The idle edge of the k-th unit loses the worth of that unit of load, so the best units
 * carry.
 *
 * <pre>
 * edges ══ hub ──idle── unit ──carrying── hub above
 * </pre>
 *
 * <p>{@link Tiers} has the constants that make a solver fill those vertices, and that put shortfall
 * before pairs and pairs before weights. A hub with none above it need not be full. Its edges gain
 * what its first unit of load is worth, and it needs only the units that are worth less.
 *
 * <p>So a new rule fits here if it bounds or prices the load of sets that nest with these. {@link
 * Gadget} chooses the sets, and {@link Hub} builds one.
 */
@NullMarked
package org.dynmatch.solver.algorithms.bounded;

import org.jspecify.annotations.NullMarked;
