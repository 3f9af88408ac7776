/**
 * Internal: one running matching. It may change in any release. {@link org.dynmatch.live.Baton}
 * explains how its threads work together.
 */
@NullMarked
package org.dynmatch.live;

import org.jspecify.annotations.NullMarked;
