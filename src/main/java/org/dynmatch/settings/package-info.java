/** Internal: typed settings, read from the maps that users type. It may change in any release. */
@NullMarked
package org.dynmatch.settings;

import org.jspecify.annotations.NullMarked;
