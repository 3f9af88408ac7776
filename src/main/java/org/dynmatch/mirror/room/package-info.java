/** Internal: the capacities of nodes, the pins that use them up, and the room that is left. */
@NullMarked
package org.dynmatch.mirror.room;

import org.jspecify.annotations.NullMarked;
