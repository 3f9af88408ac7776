/** Update sequences, read from files or generated. Internal. */
@NullMarked
package org.dynmatch.tools.input;

import org.jspecify.annotations.NullMarked;
