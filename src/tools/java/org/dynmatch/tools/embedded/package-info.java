/** A Neo4j with the plugin, inside this process. Internal. */
@NullMarked
package org.dynmatch.tools.embedded;

import org.jspecify.annotations.NullMarked;
