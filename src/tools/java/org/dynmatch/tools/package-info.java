/** The command line behind {@code bin/dynmatch}; not part of the plugin. Internal. */
@NullMarked
package org.dynmatch.tools;

import org.jspecify.annotations.NullMarked;
