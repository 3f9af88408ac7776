/**
 * Internal: the matchings of a database, and their saved definitions. It may change in any release.
 */
@NullMarked
package org.dynmatch.catalog;

import org.jspecify.annotations.NullMarked;
