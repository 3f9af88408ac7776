/** Dynamic matchings as a plain Java library. Start at {@link org.dynmatch.matcher.Matcher}. */
@NullMarked
package org.dynmatch.matcher;

import org.jspecify.annotations.NullMarked;
