/** Internal: minimums, groups, quotas and unmatched costs, as a caller has stated them. */
@NullMarked
package org.dynmatch.solver.engine.bounds;

import org.jspecify.annotations.NullMarked;
