/** The {@code solve} command, which needs no Neo4j. */
@NullMarked
package org.dynmatch.tools.solve;

import org.jspecify.annotations.NullMarked;
