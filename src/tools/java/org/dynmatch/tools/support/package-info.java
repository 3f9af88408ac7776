/** What all commands share: errors, tables, files, processes and cleaning up. Internal. */
@NullMarked
package org.dynmatch.tools.support;

import org.jspecify.annotations.NullMarked;
