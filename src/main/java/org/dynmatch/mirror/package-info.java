/** Internal: the relationships and flags of a store, in memory. It may change in any release. */
@NullMarked
package org.dynmatch.mirror;

import org.jspecify.annotations.NullMarked;
