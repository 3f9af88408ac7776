/** The benchmark of everyday problems that are hard on a solver, without Neo4j. */
@NullMarked
package org.dynmatch.tools.benchshapes;

import org.jspecify.annotations.NullMarked;
