package org.dynmatch.live;

/**
 * A matching that is new to the database, and has yet to show that it destroys no data.
 *
 * @param overwrite whether any booleans under its property may be replaced
 * @param onAdmitted run after the checks have passed, and before the first flag is written
 */
public record FirstStart(boolean overwrite, Runnable onAdmitted) {}
