/**
 * Internal: the start of {@code exact} with weights or capacities, by cost scaling.
 *
 * <p>Without its blossom constraints, the {@linkplain org.dynmatch.solver.algorithms.weighted
 * linear program} is a minimum-cost flow: in the graph itself if that is two-sided, and otherwise
 * in its double cover. Searches for one trail at a time solve that slowly where they must all cross
 * the same ties. Goldberg and Tarjan's cost scaling does not depend on such structure. It allows
 * each edge a slack as low as −ε, and solves the problem again and again from the last prices as ε
 * shrinks.
 *
 * <ol>
 *   <li>Where pairs come first, a largest matching shows which nodes pay for the constant of a
 *       pair. The phases then need only span the weights.
 *   <li>Where each gain is about the sum of two {@link VertexWeights}, {@link HeaviestFirst} takes
 *       the place of that step. The phases then need only span what those leave unexplained.
 *   <li>Each phase is one run of {@link PushRelabel}.
 *   <li>Once the matching is optimal, {@link PriceRefinement} finds exact prices for it. Present
 *       pairs get that chance before any phase.
 *   <li>The two copies of a double cover are averaged. Each odd cycle that is then half matched
 *       leaves one node short, for the search with blossoms.
 * </ol>
 *
 * <p>Nothing here has to be right for the result to be: the caller checks every edge against the
 * prices, and repairs what disagrees.
 */
@NullMarked
package org.dynmatch.solver.algorithms.scaling;

import org.jspecify.annotations.NullMarked;
