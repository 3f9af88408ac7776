/** The benchmark of minimums, groups, quotas and unmatched costs, without Neo4j. */
@NullMarked
package org.dynmatch.tools.benchrules;

import org.jspecify.annotations.NullMarked;
