package org.dynmatch.neo4j.live;

import java.util.function.BooleanSupplier;

/**
 * What a matching has to pass before it writes to a store that it does not know: the check that it
 * destroys no data.
 *
 * @param overwrite whether any booleans under its property may be replaced
 * @param resuming whether it ran before, so that the flags it finds may well be its own
 * @param onAdmitted run after the check has passed, and before the first flag is written
 * @param isRecorded whether the store is saved with the definition. Until it is, each load repeats
 *     the check.
 */
public record Admission(
    boolean overwrite, boolean resuming, Runnable onAdmitted, BooleanSupplier isRecorded) {}
