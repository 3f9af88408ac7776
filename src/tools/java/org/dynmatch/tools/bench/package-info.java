/** The {@code bench} command: the matchers without Neo4j. Internal. */
@NullMarked
package org.dynmatch.tools.bench;

import org.jspecify.annotations.NullMarked;
