/**
 * The Cypher surface. The name of {@link org.dynmatch.procedures.Dynmatch} is Java API; all else
 * here is internal and may change in any release.
 */
@NullMarked
package org.dynmatch.procedures;

import org.jspecify.annotations.NullMarked;
