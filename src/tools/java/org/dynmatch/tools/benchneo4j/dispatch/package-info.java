/** The part of {@code bench-neo4j} that runs a dispatch service, on a graph of its own. */
@NullMarked
package org.dynmatch.tools.benchneo4j.dispatch;

import org.jspecify.annotations.NullMarked;
