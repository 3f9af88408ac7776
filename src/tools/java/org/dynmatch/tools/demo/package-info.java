/** The {@code demo} command. Internal. */
@NullMarked
package org.dynmatch.tools.demo;

import org.jspecify.annotations.NullMarked;
